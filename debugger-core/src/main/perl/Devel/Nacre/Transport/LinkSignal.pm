package Devel::Nacre::Transport::LinkSignal;

# How Nacre gets the attention of a running program, and how a stopped one is kept from its own
# signals and timers.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native    %constant addset delset emptyset fillset setitimer sigaction sigprocmask
  Internals::SigHooks  detached_hooks reattach_hooks
  Internals::State     %now %real_sig ask_attention
  Transport::Forks     has_threads thread_id
  Transport::Link      link_socket note_acks_signal
  Transport::Requests  fail serve_unread take_pause
  Control::Stop        stop_program
  Entry::Hooks         enter_agent
);

# Linux lets the link raise SIGURG, and the BSDs have it raise SIGIO. Windows has no signals, so there
# Nacre sends perl a window message, which perl treats as SIGCHLD. Each of them does no harm on its
# system if the program resets its handlers.
my $IS_LINUX    = $^O eq 'linux';
my $IS_WINDOWS  = $^O eq 'MSWin32';
my $KNOCK       = $IS_LINUX ? 'URG' : $IS_WINDOWS ? 'CHLD' : 'IO';
my $F_SETSIG    = $constant{F_SETSIG} // 10;
my $F_SETOWN_EX = 15;

my $KNOCK_NUMBER = _number_of($KNOCK);

my $PROCESSOR_TIME = 1;
my $BETWEEN_LOOKS  = 0.05;
my $DEEPEST        = 250_000;

my ( $held, $usual ) = @{ $constant{sets} // [] };

# Whether the program's signals are waiting for a stop to end.
my %stop = ( is_holding => 0 );

# Java starts a process with SIGQUIT blocked, and with the default action for each signal that it
# handles itself. This takes the signals that were blocked and ignored before Java started, as two
# masks in hexadecimal.
sub inherit_signals {
    my ($masks) = @_;
    my ( $blocked, $ignored ) = map { [ _numbers_in($_) ] } $masks =~ /\A([[:xdigit:]]+) ([[:xdigit:]]+)\z/a;
    return if !$ignored || !$usual;

    # POSIX crashes on an action without SAFE.
    %{ $constant{action} } = ( HANDLER => 'IGNORE', SAFE => 0 );

    # Perl itself ignores SIGFPE, and heeds SIGCHLD. The C library keeps those after 31 for threads.
    sigaction( $_, $constant{action} )
      for grep { $_ < 32 && $_ != $constant{SIGFPE} && $_ != $constant{SIGCHLD} } @{$ignored};
    emptyset($usual);
    addset( $usual, $_ ) for grep { $_ != $KNOCK_NUMBER } @{$blocked};
    sigprocmask( $constant{SIG_SETMASK}, $usual );
    return;
}

sub _numbers_in {
    my ($mask) = @_;
    my $bits   = pack 'h*', scalar reverse $mask;
    return grep { vec $bits, $_ - 1, 1 } 1 .. 8 * length $bits;
}

sub install_link_signal {
    return _open_window() if $IS_WINDOWS;
    return                if !$constant{O_ASYNC} || !_direct_here();
    _install_handler();
    fcntl link_socket(), $F_SETSIG, $KNOCK_NUMBER if $IS_LINUX;
    note_acks_signal() if !$IS_LINUX;
    fcntl link_socket(), $constant{F_SETFL}, $constant{O_ASYNC} | fcntl link_socket(), $constant{F_GETFL}, 0;
    return;
}

# Perl makes its hidden window at the first alarm. It looks for messages there while it sleeps or waits,
# and every 32,768 statements or so in any case. A link that is made afresh must leave the alarm alone.
sub _open_window {
    state %has_window;
    alarm 0 if !$has_window{ 0 + \%has_window }++;
    return _install_handler();
}

# An accept or sysread fails when a signal interrupts it. A program that someone else started must
# not lose one to a new breakpoint or to Nacre's end, so its calls go on, and a pause waits for them.
sub _install_handler {
    $real_sig{$KNOCK} = \&on_signal;
    return if !$now{guest} || !$constant{SA_RESTART} || thread_id();
    %{ $constant{action} } = ( HANDLER => \&on_signal, FLAGS => $constant{SA_RESTART}, SAFE => 1 );
    local *SIG = \%real_sig;
    sigaction( $KNOCK_NUMBER, $constant{action} );
    return;
}

# Before the END blocks, perl gives each signal its default action, though %SIG stays as it is.
sub retake_at_end {
    state $is_done;
    _install_handler() if !$is_done++ && ref $real_sig{$KNOCK} && $real_sig{$KNOCK} == \&on_signal;
    return;
}

# POSIX has no SIGIO. Perl notes a signal's number in the magic of its element, once that has been read.
sub _number_of {
    my ($name)  = @_;
    my $element = \$real_sig{$name};
    my $handler = ${$element};
    return B::svref_2object($element)->MAGIC->PRIVATE;
}

# Only Linux can send a link's signal to one thread. Mod_perl moves its interpreters among threads.
sub _direct_here {
    my $is_main = !thread_id();
    my ($task) = $is_main ? $$ : $now{ithread} ? readlink('/proc/thread-self') =~ /(\d+)\z/ : ();
    return 1 if $IS_LINUX && $task && fcntl link_socket(), $F_SETOWN_EX, my $owner = pack 'ii', 0, $task;
    return $is_main && fcntl link_socket(), $constant{F_SETOWN}, 0 + $$;
}

# Not IGNORE, which the program's children would inherit.
sub survive_interrupt {
    $real_sig{INT} = \&on_signal if !$real_sig{INT};
    return;
}

# Runs a stop. The program's signals wait, and its alarm stands still.
sub with_signals_blocked {
    my ($work)  = @_;
    my $release = $held              ? _block_signals()  : $IS_WINDOWS && _defer_alarm();
    my @timer   = defined &setitimer ? setitimer( 0, 0 ) : ();
    my @hooks   = detached_hooks();
    my $done    = eval { local $stop{is_holding} = !!$held; $work->(); 1 };
    my $fault   = $@;
    reattach_hooks( splice @hooks );
    setitimer( 0, $timer[0], $timer[1] ) if $timer[0];
    _install_handler()                   if !ref $real_sig{$KNOCK} || $real_sig{$KNOCK} == \&on_signal;
    $release->()                         if $release;
    return $done ? () : _rethrow($fault);
}

# Returns what undoes it.
sub _block_signals {
    fillset($held);
    delset( $held, $constant{"SIG$_"} )
      for qw(SEGV BUS FPE ILL ABRT TSTP TTIN TTOU), grep { !$real_sig{$_} } qw(TERM HUP QUIT);
    sigprocmask( $constant{SIG_BLOCK}, $held, $usual );

    # Perl blocks a signal while its handler runs, and a stop may be inside that handler.
    delset( $usual, $KNOCK_NUMBER );
    return \&_unblock_signals;
}

sub _unblock_signals {

    # A Ctrl-C at the stop was meant for a shell or a pager. Ignoring a signal discards one that waits.
    if ( $real_sig{INT} == \&on_signal ) { local $real_sig{INT} = 'IGNORE' }
    sigprocmask( $constant{SIG_SETMASK}, $usual );
    return;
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

sub _rethrow {
    my ($fault) = @_;
    local $real_sig{__DIE__};
    die $fault;
}

# Runs a typed expression, which can be interrupted, and whose children must get their signals.
sub with_signals_unblocked {
    my ($work) = @_;
    return $work->()                if !$stop{is_holding};
    $real_sig{$KNOCK} = \&on_signal if $now{guest} && $real_sig{$KNOCK} == \&on_signal;
    sigprocmask( $constant{SIG_SETMASK}, $usual );
    my $done = eval { local $stop{is_holding} = 0; $work->(); 1 };
    sigprocmask( $constant{SIG_BLOCK}, $held );
    return $done ? () : _rethrow($@);
}

# Runs Perl of the user's, and ends it if it calls itself without end, before it has taken all the
# memory. A timer of processor time never cuts a sleep short. A program's own timer is left alone.
# With threads, its signal could reach one that has no handler.
sub with_depth_limit {
    my ($work) = @_;
    return $work->() if !defined &setitimer || $real_sig{VTALRM} || has_threads();
    local $real_sig{VTALRM} = \&_on_timer;
    my $timer = bless [], __PACKAGE__;
    setitimer( $PROCESSOR_TIME, $BETWEEN_LOOKS, $BETWEEN_LOOKS );
    $work->();
    return;
}

# However the work is left, exit included.
sub DESTROY {
    setitimer( $PROCESSOR_TIME, 0 );
    return;
}

# For a program that is made to end: nothing that it does on its way out can keep it.
sub end_within {
    my ($seconds) = @_;
    sigprocmask( $constant{SIG_SETMASK}, $usual ) if $usual && $now{stopped};
    $real_sig{ALRM} = 'DEFAULT';
    alarm $seconds;
    return;
}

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

sub _on_timer {
    return if !$now{evaluating} || !defined scalar caller $DEEPEST;
    return fail( INTERRUPTED => "Stopped $DEEPEST calls deep: it seems to recurse without end." );
}

sub on_signal {
    my ($name) = @_;
    return if $now{gone};
    return _while_busy($name)
      if $now{busy} || $now{asking};

    # Perl calls a handler inside an eval of its own.
    enter_agent( sub { _while_running($name) }, skipped => 1 );
    return;
}

1;
