package Devel::Nacre::Transport::LinkSignal;

# The signal by which the link tells a running program that a request has come.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native    %constant set_signal_action
  Internals::SigHooks  %real_sig
  Transport::Forks     $ithread_id thread_id
  Transport::Link      link_socket note_acks_signal
  Transport::Target    $is_in_command $is_launched $is_mod_perl process_id
);

# Linux lets the link raise SIGURG, and the BSDs have it raise SIGIO. Windows has no signals, so there
# Nacre sends perl a window message, which perl treats as SIGCHLD. Each of them does no harm on its
# system if the program resets its handlers.
my $IS_LINUX    = $^O eq 'linux';
my $IS_WINDOWS  = $^O eq 'MSWin32';
my $NAME        = $IS_LINUX ? 'URG' : $IS_WINDOWS ? 'CHLD' : 'IO';
my $F_SETSIG    = $constant{F_SETSIG} // 10;
my $F_SETOWN_EX = 15;

# A real-time signal from the middle of the range, since libraries take theirs from its ends.
my $WAKE_SIGNAL = 47;
my $WAKE_NAME   = "NUM$WAKE_SIGNAL";

our $LINK_SIGNAL = _number_of($NAME);

my ( $handler, $programs_handler );

# The sub is given the name of the signal. It is the handler itself, so no frame lies between it and the program.
sub set_signal_handler {
    ($handler) = @_;
    return;
}

sub is_agents_handler {
    my ($name) = @_;
    return ref $real_sig{$name} && $real_sig{$name} == $handler;
}

sub install_link_signal {
    return _create_message_window() if $IS_WINDOWS;
    return                          if !$constant{O_ASYNC} || !_set_socket_owner();
    _install_handler();
    fcntl link_socket(), $F_SETSIG, $LINK_SIGNAL if $IS_LINUX;
    note_acks_signal() if !$IS_LINUX;
    fcntl link_socket(), $constant{F_SETFL}, $constant{O_ASYNC} | fcntl link_socket(), $constant{F_GETFL}, 0;
    return;
}

# Perl makes its hidden window at the first alarm. It looks for messages there while it sleeps or waits,
# and every 32,768 statements or so in any case. A link that is made afresh must leave the alarm alone.
sub _create_message_window {
    state %has_window;
    alarm 0 if !$has_window{ 0 + \%has_window }++;
    return _install_handler();
}

# An accept or sysread fails when a signal interrupts it. A program that someone else started must
# not lose one to a new breakpoint or to Nacre's end, so its calls go on. Off Linux a pause has to wait for
# them then, which would leave no way to pause a server that Nacre's own command has started.
sub _restarts_calls {
    return !$is_launched && $constant{SA_RESTART} && !thread_id() && ( $IS_LINUX || !$is_in_command );
}

# The number of the signal that makes a blocked perl read its requests, or 0.
sub wake_signal {
    my $own = $real_sig{$WAKE_NAME};
    return $IS_LINUX && !$is_mod_perl && _restarts_calls() && ( !$own || $own == \&_wake ) ? $WAKE_SIGNAL : 0;
}

# Perl calls this from within the system call, which then goes on. That is safe only while perl is blocked,
# and Nacre sends the signal only then. Its one statement is where perl runs the link's deferred handler.
sub _wake { return }

sub _install_handler {
    $real_sig{$NAME} = $handler;
    return if !_restarts_calls();
    local *SIG = \%real_sig;
    set_signal_action( $WAKE_SIGNAL, HANDLER => \&_wake,  FLAGS => $constant{SA_RESTART}, SAFE => 0 ) if wake_signal();
    set_signal_action( $LINK_SIGNAL, HANDLER => $handler, FLAGS => $constant{SA_RESTART}, SAFE => 1 );
    return;
}

# For a program that is to have its own handler back, or none, when the link has ended.
sub borrow_link_signal {
    $programs_handler = $real_sig{$NAME};
    return;
}

sub release_link_signal {
    $real_sig{$NAME}      = $programs_handler if is_agents_handler($NAME);
    $real_sig{$WAKE_NAME} = undef             if $IS_LINUX && $real_sig{$WAKE_NAME} == \&_wake;
    return;
}

# After a stop, unless the program has a handler of its own for the signal.
sub retake_link_signal {
    return             if !link_socket();
    _install_handler() if !ref $real_sig{$NAME} || is_agents_handler($NAME);
    return;
}

# Before typed Perl runs, whose system calls the signal has to interrupt.
sub let_link_signal_interrupt {
    $real_sig{$NAME} = $handler if !$is_launched && is_agents_handler($NAME);
    return;
}

# Before the END blocks, perl gives each signal its default action, though %SIG stays as it is.
sub retake_at_end {
    state $is_done;
    _install_handler() if !$is_done++ && is_agents_handler($NAME);
    return;
}

# POSIX has no SIGIO. Perl notes a signal's number in the magic of its element, once that has been read.
sub _number_of {
    my ($name)  = @_;
    my $element = \$real_sig{$name};
    my $unused  = ${$element};
    return B::svref_2object($element)->MAGIC->PRIVATE;
}

# Only Linux can send a link's signal to one thread. Mod_perl moves its interpreters among threads.
sub _set_socket_owner {
    my $is_main = !thread_id();
    my ($task) = $is_main ? process_id() : $ithread_id ? readlink('/proc/thread-self') =~ /(\d+)\z/ : ();
    return 1 if $IS_LINUX && $task && fcntl link_socket(), $F_SETOWN_EX, my $owner = pack 'ii', 0, $task;
    return $is_main && fcntl link_socket(), $constant{F_SETOWN}, 0 + process_id();
}

# Not IGNORE, which the program's children would inherit.
sub survive_interrupt {
    $real_sig{INT} = $handler if !$real_sig{INT};
    return;
}

1;
