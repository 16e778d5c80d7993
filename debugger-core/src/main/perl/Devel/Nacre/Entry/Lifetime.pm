package Devel::Nacre::Entry::Lifetime;

# The start and end of the program and of its link.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Compartments  exit_with
  Internals::FreeHooks     remove_free_hooks
  Internals::Native        missing_modules
  Internals::SigHooks      %real_sig
  Internals::State         %now %setting
  Transport::Forks         is_cloning note_new_thread thread_id unwatch_forks unwatch_forks_for_good watch_forks
  Transport::Link          await_receipt claim_link close_link connect_link has_input is_in_new_thread is_link_intact
  Transport::Link          is_nobody_listening is_own_link notify prepare_link read_secret
  Transport::LinkSignal    install_link_signal retake_at_end survive_interrupt
  Transport::Requests      abandon_requests forget_requests register serve_until
  Transport::SignalMask    end_within inherit_signals
  Inspect::Sources         start_sources
  Inspect::Text            readable
  Control::Breakpoints     remove_breakpoints report_placements retry_pending
  Control::Catch           set_catching stop_catching
  Control::Console         tie_console
  Control::Step            finish_step
  Control::Stop            stop_program
  Control::Trace           configure_trace
  Control::Watches         remove_watches
  Heap::BlessLog           stop_tracking
  Heap::ObjectBreakpoints  start_object_breakpoints update_object_breakpoints
  Record::Recorder         configure_recorder finish_recording start_recorder
  Entry::Hooks             enter_agent install_hooks remove_hooks update_fast_path
  Entry::Limitations       report_limitations
);

my $PROTOCOL = 1;

# Seconds that END blocks and destructors get when the program is made to end.
my $GRACE = 2;

# Seconds between two calls, while the program waits for Nacre.
my $RETRY = 0.2;

my ( $waits, $has_begun, $has_run );
my $group = _group();

# Returns why it failed, or nothing.
sub start_agent {
    my ($option) = @_;
    local ( $@, $!, $^E, $now{busy}, $now{scene} ) = ( q{}, 0, 0, 1, { no_more_frames => 1 } );
    ( $now{guest}, $waits, $now{served} ) = ( !$option->{launched}, @{$option}{qw(wait served)} );
    inherit_signals( delete $ENV{NACRE_SIGNALS} ) if $option->{launched};
    set_catching();
    start_sources();
    my $failure = prepare_link($option) || ( !$now{served} && _connect_afresh() );
    $now{gone} ||= $failure             || $now{served};
    return $failure if $failure;
    notify( Logged => { text => $_ } ) for missing_modules();
    install_hooks();
    tie_console();
    start_object_breakpoints();
    start_recorder();
    survive_interrupt() if $setting{SURVIVE_INTERRUPT};

    if ( $setting{UNBUFFERED} ) {
        $| = 1;    ## no critic (RequireLocalizedPunctuationVars)
    }
    $now{entry} = $setting{STOP_AT_COMPILE};

    # Loaded too late for its INIT block.
    begin_running() if ${^GLOBAL_PHASE} ne 'START' && !$now{gone};
    update_fast_path();
    await_receipt();
    return;
}

# At the start of a program or request, when Nacre may be another one than before, or not there yet.
sub _connect_afresh {
    my ( $failure, %said );
    while (1) {
        read_secret();
        $failure = _connect();
        last                       if !$failure || !$waits;
        _warn("$failure; waiting") if !$said{$failure}++;
        select undef, undef, undef, $RETRY;    ## no critic (ProhibitSleepViaSelect)
    }
    return $failure;
}

sub _warn {
    my ($text) = @_;
    local @real_sig{qw(__WARN__ __DIE__)};
    warn "nacre: $text\n";
    return;
}

# Nacre answers a greeting with its settings, breakpoints and watches.
sub _connect {
    my $failure = connect_link();
    return $failure if $failure;
    my %interpreter = (
        pid     => $$,
        thread  => thread_id(),
        version => join( q{.}, map { 0 + $_ } sprintf( '%.6f', $] ) =~ /\A(\d+)\D(\d{3})(\d{3})/ ),
        program => readable($0),
    );
    notify( Hello => { protocol => $PROTOCOL, interpreter => \%interpreter } );
    $has_begun = 0;
    serve_until( sub { $has_begun } );
    return if $now{gone};
    install_link_signal();
    watch_forks();
    $now{mail} = has_input();
    return;
}

# Whether there is a link to work with. A forked child or a new thread must not speak on its
# parent's, nor anyone on a descriptor that was closed, so they call again.
sub check_link {
    $DB::single = 0 if $now{gone};
    retake_at_end() if ${^GLOBAL_PHASE} eq 'END';
    return          if $now{gone} || is_cloning();
    if   ( is_own_link() && is_link_intact() ) { watch_forks() }
    else                                       { _reconnect() }
    return !$now{gone};
}

sub _reconnect {
    my $is_offspring = !is_own_link();

    # Threads share their compiled statements, and the parent still needs those that it has armed.
    local $now{leave_armed} = is_in_new_thread();
    note_new_thread() if $now{leave_armed};
    if ($is_offspring) {
        finish_step();
        forget_requests();
        @now{qw(pause entry due)} = ();
        ( $has_run, $now{offspring} ) = ( 0, 1 );
    }

    # Held until the new link is up, so that Nacre hears of a daemon before its parent's end.
    my $inherited = close_link();
    claim_link();
    remove_watches();
    remove_breakpoints();
    my $is_request = $now{served} && !$inherited;
    my $failure    = $is_request ? _connect_afresh() : _connect();
    _detach()       if $failure;
    _warn($failure) if $failure && $is_request && !is_nobody_listening($failure);
    return          if !$is_offspring || $is_request;

    # A watch belongs to the target that it was set in, unless it stands for a breakpoint.
    remove_watches();
    update_object_breakpoints();
    return;
}

# Leaves the program to run as it would alone.
sub _detach {
    $now{gone} = 1;
    close_link();
    unwatch_forks();
    finish_step();
    remove_watches();
    remove_breakpoints();
    @now{qw(pause entry due mail after_do)} = ();
    ( $DB::single, $DB::trace, $DB::signal ) = ( 0, 0, 0 );
    return if $now{served};
    stop_tracking();
    $^P = 0;    ## no critic (RequireLocalizedPunctuationVars)
    return;
}

sub end_request {
    report_placements();
    return _detach();
}

sub _end_program {
    my ($status) = @_;
    _detach();
    end_within($GRACE);
    return if ${^GLOBAL_PHASE} eq 'END' || ${^GLOBAL_PHASE} eq 'DESTRUCT';

    # The main thread has been told too, and may be waiting for this one.
    UNIVERSAL::can( 'threads', 'exit' )->('threads') if $now{ithread};
    return exit_with($status);
}

# What Nacre started ends with it, but for a daemon, and a child that Nacre has not taken on.
sub lose_link {
    my $is_free = $now{guest} || !is_own_link() || $now{offspring} && ( !$has_begun || $group != _group() );
    return $is_free ? _detach() : _end_program(1);
}

sub _group {
    return $^O eq 'MSWin32' ? 0 : getpgrp;
}

sub _configure {
    my ($request) = @_;
    %setting = %{ $request->{settings}{values} };
    configure_recorder();
    return configure_trace();
}

sub begin_running {
    $has_run = $$;
    $now{entry} = $setting{STOP_AT_ENTRY} && !$setting{STOP_AT_COMPILE} || $now{entry};
    report_limitations();
    retry_pending(qw(LINE SUB));
    return notify('Began');
}

sub _finish {
    abandon_requests();
    report_placements();
    finish_recording()                  if $has_run == $$;
    stop_program( { reason => 'END' } ) if $has_run == $$ && $setting{STOP_AT_END};
    return;
}

register(
    Configure => \&_configure,
    Begin     => sub { $has_begun = 1; return },
    Detach    => \&_detach,
    Quit      => sub { _end_program(0) },
);

sub shut_down {
    if ( is_own_link() ) {
        my $status = $?;
        enter_agent( \&_finish, no_more_frames => 1 );
        $? = $status;    ## no critic (RequireLocalizedPunctuationVars)
    }
    unwatch_forks_for_good();
    stop_catching();
    remove_hooks();
    remove_free_hooks();
    return;
}

INIT { enter_agent( \&begin_running ) if $has_begun }

# The first END block to be compiled is the last to run.
END { shut_down() }

1;
