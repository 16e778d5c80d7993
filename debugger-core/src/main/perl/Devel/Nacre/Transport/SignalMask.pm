package Devel::Nacre::Transport::SignalMask;

# Keeps the program's signal handlers out of the agent's work. One that dies, as for a timeout, would
# leave the work half done, and its exception would never reach the program.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native      %constant addset emptyset sigprocmask
  Internals::State       %real_sig is_agent_file
  Transport::LinkSignal  on_signal
);

my @USUALLY_HANDLED = grep { $constant{"SIG$_"} } qw(ALRM TERM INT HUP USR1 USR2 CHLD PIPE QUIT);
my ( undef, undef, $deferred, $before ) = @{ $constant{sets} // [] };
my $is_deferring;

sub defer_handlers {
    return if !$deferred || $is_deferring;
    my @handled = grep { $real_sig{$_} && $real_sig{$_} ne \&on_signal } @USUALLY_HANDLED
      or return;
    emptyset($deferred);
    addset( $deferred, $constant{"SIG$_"} ) for @handled;
    $is_deferring = sigprocmask( $constant{SIG_BLOCK}, $deferred, $before );
    return;
}

# A handler that was kept waiting runs before this returns.
sub admit_handlers {
    return if !$is_deferring;
    $is_deferring = 0;
    sigprocmask( $constant{SIG_SETMASK}, $before );
    return;
}

# Whether an exception that has ended the agent's work is the program's, and no fault.
sub is_programs_error {
    my ($error) = @_;
    return !( ref $error eq 'HASH' && exists $error->{code} ) if ref $error;
    return !grep { is_agent_file($_) } $error =~ / at (.*) line \d/g;
}

# The program's hook has heard of it already.
sub rethrow {
    my ($error) = @_;
    local $real_sig{__DIE__};
    die $error;
}

1;
