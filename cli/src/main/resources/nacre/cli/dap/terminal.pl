# Runs in an editor's terminal: starts the program there, and tells Nacre its id and how it ended.
# Nacre appends its orders, so that no shell has to quote them.
use v5.26;
use warnings;
use Socket qw(AF_INET SOCK_STREAM INADDR_LOOPBACK pack_sockaddr_in);

binmode DATA;
my ( $port, $token, $folder, @words ) = split /\0/, do { local $/ = undef; <DATA> }, -1;
close DATA;
while ( length( my $change = shift @words ) ) {
    my ( $name, $value ) = split /=/, $change, 2;
    defined $value ? ( $ENV{$name} = $value ) : delete $ENV{$name};
}
chdir $folder or die "nacre: cannot enter $folder: $!\n";

socket my $link, AF_INET, SOCK_STREAM, 0 or die "nacre: no socket: $!\n";
connect $link, pack_sockaddr_in( $port, INADDR_LOOPBACK ) or die "nacre: the debugger has gone: $!\n";
binmode $link;

my $pid;
if ( $^O eq 'MSWin32' ) {
    $pid = system 1, map { q{"} . s/(\\*)("|\z)/$1$1@{[ $2 && '\\"' ]}/gr . q{"} } $^X, @words;
    syswrite $link, "$token\n$pid\n";
}
elsif ( !( $pid = fork // die "nacre: cannot fork: $!\n" ) ) {
    syswrite $link, "$token\n$$\n";
    sysread $link, my $go, 1 or exit 1;
    exec {$^X} $^X, @words or die "nacre: cannot run $^X: $!\n";
}

# Ctrl-C is for the program.
local @SIG{qw(INT QUIT PIPE)} = ('IGNORE') x 3;
waitpid $pid, 0;
my $status = $? & 127 ? 128 + ( $? & 127 ) : $? >> 8;
syswrite $link, "$status\n";
exit $status;

__DATA__
