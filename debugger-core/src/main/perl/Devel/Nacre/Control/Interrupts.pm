package Devel::Nacre::Control::Interrupts;

# What the agent does when a signal says that a request has come, or that the user has pressed Ctrl-C.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Attention   ask_attention
  Internals::Visit       $evaluating $is_busy $is_stopped enter_agent
  Transport::LinkSignal  set_signal_handler
  Transport::Requests    $suspendable_id fail register serve_soon serve_unread serve_until take_pause
  Transport::SignalMask  without_waking
  Transport::Target      $is_child $is_detached
  Control::Pending       $pauses_asked clear_pause count_pause ensure_pause
  Control::Stop          stop_program
);

sub _while_busy {
    my ($name) = @_;
    local $!;
    return serve_soon() if !$evaluating;
    return              if $name ne 'INT' && !take_pause();

    # A condition gets the time between two requests to finish by itself.
    fail( INTERRUPTED => 'Interrupted.' ) if $evaluating eq 'typed' || $is_stopped || count_pause();
    return ask_attention();
}

sub _while_running {
    my ($name) = @_;
    ensure_pause() if $name eq 'INT' && !$is_child;
    serve_unread();

    # Asked again and again, with no statement between: the program is blocked in a read.
    stop_program( { reason => 'PAUSE' } ) if $pauses_asked > 2;
    return;
}

sub _on_signal {
    my ($name) = @_;
    return if $is_detached;
    return _while_busy($name)
      if $is_busy || $suspendable_id;

    # Perl calls a handler inside an eval of its own.
    my $work = sub { _while_running($name) };
    enter_agent( sub { without_waking($work) }, skipped => 1 );
    return;
}

set_signal_handler( \&_on_signal );

my $is_held;

# Keeps the program from running on while Nacre's signal to wake it is on its way.
sub _hold {
    $is_held = 1;
    return serve_until( sub { !$is_held } );
}

register( CancelPause => \&clear_pause, Hold => \&_hold, Release => sub { $is_held = 0; return } );

1;
