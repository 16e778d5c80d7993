package Devel::Nacre::Transport::SignalMask;

# The one module that changes the signal mask. It keeps the program's handlers out of the agent's work, and
# the program's signals and alarm waiting during a stop.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Faults      rethrow
  Internals::Native      %constant addset delset emptyset fillset set_signal_action setitimer sigprocmask
  Internals::SigHooks    %real_sig detached_hooks reattach_hooks
  Internals::Visit       $is_stopped
  Transport::LinkSignal  $LINK_SIGNAL is_agents_handler let_link_signal_interrupt retake_link_signal wake_signal
);

my $IS_WINDOWS      = $^O eq 'MSWin32';
my @USUALLY_HANDLED = grep { $constant{"SIG$_"} } qw(ALRM TERM INT HUP USR1 USR2 CHLD PIPE QUIT);

# What a stop blocks and the mask before it, and the same for other work. There are none without POSIX.
my ( $stop_set, $before_stop, $work_set, $before_work, $wake_set ) = @{ $constant{sets} // [] };

my $is_deferring;

# Whether the program's signals are waiting for a stop to end.
my %stop = ( is_blocking => 0 );

sub _block {
    my ( $set, @before ) = @_;
    return sigprocmask( $constant{SIG_BLOCK}, $set, @before );
}

sub _set_mask {
    my ($set) = @_;
    sigprocmask( $constant{SIG_SETMASK}, $set );
    return;
}

sub _fill_with {
    my ( $set, @numbers ) = @_;
    emptyset($set);
    addset( $set, $_ ) for @numbers;
    return $set;
}

# Java starts a process with SIGQUIT blocked, and with the default action for each signal that it
# handles itself. This takes the signals that were blocked and ignored before Java started, as two
# masks in hexadecimal.
sub inherit_signals {
    my ($masks) = @_;
    my ( $blocked, $ignored ) = map { [ _numbers_in($_) ] } $masks =~ /\A([[:xdigit:]]+) ([[:xdigit:]]+)\z/a;
    return if !$ignored || !$before_stop;

    # Perl itself ignores SIGFPE, and heeds SIGCHLD. The C library keeps those after 31 for threads.
    # POSIX crashes on an action without SAFE.
    set_signal_action( $_, HANDLER => 'IGNORE', SAFE => 0 )
      for grep { $_ < 32 && $_ != $constant{SIGFPE} && $_ != $constant{SIGCHLD} } @{$ignored};
    return _set_mask( _fill_with( $before_stop, grep { $_ != $LINK_SIGNAL } @{$blocked} ) );
}

sub _numbers_in {
    my ($mask) = @_;
    my $bits   = pack 'h*', scalar reverse $mask;
    return grep { vec $bits, $_ - 1, 1 } 1 .. 8 * length $bits;
}

# A handler that dies, as for a timeout, would leave the agent's work half done, and its exception would
# never reach the program.
sub defer_handlers {
    return if !$work_set || $is_deferring;
    my @handled = grep { $real_sig{$_} && !is_agents_handler($_) } @USUALLY_HANDLED or return;
    $is_deferring = _block( _fill_with( $work_set, map { $constant{"SIG$_"} } @handled ), $before_work );
    return;
}

# Runs some work in a visit that has not deferred them.
sub without_handlers {
    my ($work) = @_;
    defer_handlers();
    $work->();
    return admit_handlers();
}

sub is_deferring { return $is_deferring }

# A handler that was kept waiting runs before this returns.
sub admit_handlers {
    return if !$is_deferring;
    $is_deferring = 0;
    return _set_mask($before_work);
}

# The signal that wakes a blocked perl is not deferred. A perl that has woken by itself in the meantime must
# not take it in the middle of its work.
sub without_waking {
    my ($work) = @_;
    my $signal = $wake_set && wake_signal() or return $work->();
    _block( _fill_with( $wake_set, $signal ) );
    my $done  = eval { $work->(); 1 };
    my $fault = $@;
    sigprocmask( $constant{SIG_UNBLOCK}, $wake_set );
    return $done ? () : rethrow($fault);
}

# Runs a stop. The program's signals wait, and its alarm stands still.
sub with_signals_blocked {
    my ($work)  = @_;
    my $release = $stop_set          ? _block_for_stop() : $IS_WINDOWS && _defer_alarm();
    my @timer   = defined &setitimer ? setitimer( 0, 0 ) : ();
    my @hooks   = detached_hooks();
    my $done    = eval { local $stop{is_blocking} = !!$stop_set; $work->(); 1 };
    my $fault   = $@;
    reattach_hooks( splice @hooks );
    setitimer( 0, $timer[0], $timer[1] ) if $timer[0];
    retake_link_signal();
    $release->() if $release;
    return $done ? () : rethrow($fault);
}

# Returns what undoes it.
sub _block_for_stop {
    fillset($stop_set);
    delset( $stop_set, $constant{"SIG$_"} )
      for qw(SEGV BUS FPE ILL ABRT TSTP TTIN TTOU), grep { !$real_sig{$_} } qw(TERM HUP QUIT);
    _block( $stop_set, $before_stop );

    # Perl blocks a signal while its handler runs, and a stop may be inside that handler.
    delset( $before_stop, $LINK_SIGNAL );
    return \&_unblock_after_stop;
}

sub _unblock_after_stop {

    # A Ctrl-C at the stop was meant for a shell or a pager. Ignoring a signal discards one that waits.
    if ( is_agents_handler('INT') ) { local $real_sig{INT} = 'IGNORE' }
    return _set_mask($before_stop);
}

# Windows cannot say how long an alarm has to go. One that falls due at a stop is set again, for a second
# after it. Returns what does so.
sub _defer_alarm {
    my ( $handler, $was_due ) = $real_sig{ALRM};
    my $deferring = $real_sig{ALRM} = sub { $was_due = 1 };    ## no critic (RequireLocalizedPunctuationVars)
    return sub {
        $real_sig{ALRM} = $handler if ref $real_sig{ALRM} && $real_sig{ALRM} == $deferring;
        alarm 1                    if $was_due;
    };
}

# Runs a typed expression, which can be interrupted, and whose children must get their signals.
sub with_signals_unblocked {
    my ($work) = @_;
    return $work->() if !$stop{is_blocking};
    let_link_signal_interrupt();
    _set_mask($before_stop);
    my $done = eval { local $stop{is_blocking} = 0; $work->(); 1 };
    _block($stop_set);
    return $done ? () : rethrow($@);
}

# For a program that is made to end: nothing that it does on its way out can keep it.
sub end_within {
    my ($seconds) = @_;
    _set_mask($before_stop) if $before_stop && $is_stopped;
    $real_sig{ALRM} = 'DEFAULT';
    alarm $seconds;
    return;
}

1;
