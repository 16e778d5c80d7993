# Becomes the command of "nacre run". Its arguments are whether to begin a session, the value for PERL5OPT,
# and the command.
use strict;
use warnings;
use POSIX ();

my ( $has_own_session, $options, @command ) = @ARGV;
$ENV{PERL5OPT} = $options;

# The terminal sends Ctrl-C to a whole process group, and would end make, a shell or a server. A group in
# the background could not read the terminal, but another session can.
POSIX::setsid() if $has_own_session;

# Java has changed the blocked and ignored signals. These are the masks from before it started.
if ( my @masks = ( delete $ENV{NACRE_SIGNALS} || q{} ) =~ /\A([[:xdigit:]]+) ([[:xdigit:]]+)\z/ ) {
    my ( $blocked, $ignored ) = map { [ numbers_in($_) ] } @masks;
    POSIX::sigaction( $_, POSIX::SigAction->new('IGNORE') ) for grep { $_ < 32 } @{$ignored};
    POSIX::sigprocmask( POSIX::SIG_SETMASK(), POSIX::SigSet->new( @{$blocked} ) );
}

no warnings 'exec';
exec { $command[0] } @command or print {*STDERR} "nacre: cannot run $command[0]: $!\n";
exit( $! == POSIX::ENOENT() ? 127 : 126 );

sub numbers_in {
    my ($mask) = @_;
    my $bits   = pack 'h*', scalar reverse $mask;
    return grep { vec $bits, $_ - 1, 1 } 1 .. 8 * length $bits;
}
