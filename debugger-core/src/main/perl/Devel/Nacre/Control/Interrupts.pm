package Devel::Nacre::Control::Interrupts;

# What the agent does when a signal says that a request has come, or that the user has pressed Ctrl-C.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::State       %now ask_attention
  Transport::LinkSignal  set_signal_handler
  Transport::Requests    fail serve_unread take_pause
  Control::Stop          stop_program
  Entry::Hooks           enter_agent
);

sub _while_busy {
    my ($name) = @_;
    local $!;
    if ( !$now{evaluating} ) {
        $now{mail} = 1;
        return ask_attention();
    }
    return if $name ne 'INT' && !take_pause();

    # A condition gets the time between two requests to finish by itself.
    fail( INTERRUPTED => 'Interrupted.' ) if $now{evaluating} eq 'typed' || $now{stopped} || $now{pause}++;
    return ask_attention();
}

sub _while_running {
    my ($name) = @_;
    $now{pause} ||= 1 if $name eq 'INT' && !$now{offspring};
    serve_unread();

    # Asked again and again, with no statement between: the program is blocked in a read.
    stop_program( { reason => 'PAUSE' } ) if $now{pause} > 2;
    return;
}

sub _on_signal {
    my ($name) = @_;
    return if $now{gone};
    return _while_busy($name)
      if $now{busy} || $now{asking};

    # Perl calls a handler inside an eval of its own.
    enter_agent( sub { _while_running($name) }, skipped => 1 );
    return;
}

set_signal_handler( \&_on_signal );

1;
