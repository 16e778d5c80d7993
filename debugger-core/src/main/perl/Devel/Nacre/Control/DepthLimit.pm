package Devel::Nacre::Control::DepthLimit;

# Ends Perl of the user's that calls itself without end, before it has taken all the memory.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Compartments  share_with_compartments
  Internals::Native        setitimer
  Internals::SigHooks      %real_sig
  Internals::Visit         $evaluating
  Transport::Forks         has_threads
  Transport::Requests      fail
);

my $PROCESSOR_TIME = 1;
my $BETWEEN_CHECKS = 0.05;
my $DEEPEST        = 250_000;

# A timer of processor time never cuts a sleep short. A program's own timer is left alone.
# With threads, its signal could reach one that has no handler.
sub with_depth_limit {
    my ($work) = @_;
    return $work->() if !defined &setitimer || $real_sig{VTALRM} || has_threads();
    local $real_sig{VTALRM} = \&_on_timer;
    my $timer = bless [], __PACKAGE__;
    setitimer( $PROCESSOR_TIME, $BETWEEN_CHECKS, $BETWEEN_CHECKS );
    $work->();
    return;
}

# However the work is left, exit included.
sub DESTROY {
    setitimer( $PROCESSOR_TIME, 0 );
    return;
}

sub _on_timer {
    return if !$evaluating || !defined scalar caller $DEEPEST;
    return fail( INTERRUPTED => "Stopped $DEEPEST calls deep: it seems to recurse without end." );
}

share_with_compartments(__PACKAGE__);

1;
