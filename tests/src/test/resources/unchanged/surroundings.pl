use strict;
use warnings;

print 'loaded: ', join( ' ', grep { $INC{$_} } qw(Carp.pm Scalar/Util.pm List/Util.pm POSIX.pm Socket.pm) ), "\n";
print defined &Scalar::Util::blessed || defined &POSIX::floor ? "lent\n" : "nothing lent\n";
print join( ' ', map { "$_=$ENV{$_}" } sort keys %ENV ), "\n@INC\n";
my $first = <STDIN>;
open my $file, '<', $0 or die;
print $first, 'descriptor ', fileno $file, "\n";
chdir '/';
print `$^X -e 'print \$^P, defined \$ENV{PERL5DB}, open(my \$h, "<&=", 200) ? "leaked" : "closed"'`, "\n";
{
    local %ENV = ( ONLY => 1 );
    print keys %ENV, "\n";
}
my $child = fork // die;
if ( !$child ) {
    my $work = 1;
    exec $^X, '-e', 'exit 4';
}
waitpid $child, 0;
print $? >> 8, "\n";
my $signals = 0;
local $SIG{USR1} = sub { $signals++ };
kill USR1 => $$;
local $SIG{ALRM} = sub { die "timeout\n" };
eval { alarm 1; sleep 30; alarm 0 };
print $@, $signals, "\n", <STDIN>;
