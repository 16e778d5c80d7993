package Devel::Nacre::Entry::Lifetime;

# The start and end of the program and of its link.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Compartments  exit_with
  Internals::FreeHooks     remove_free_hooks
  Internals::Native        missing_modules
  Internals::Ops           without_disarming
  Internals::OwnCode       run_own_source
  Internals::SigHooks      %real_sig
  Internals::Visit         enter_agent first_visit
  Transport::Forks         $ithread_id is_cloning note_new_thread thread_id unwatch_forks unwatch_forks_for_good
  Transport::Forks         watch_forks
  Transport::Link          await_receipt claim_link close_link connect_link has_input is_in_new_thread is_link_intact
  Transport::Link          is_nobody_listening is_own_link notify prepare_link read_secret
  Transport::LinkSignal    install_link_signal release_link_signal retake_at_end survive_interrupt
  Transport::Probe         describe_probe
  Transport::Requests      abandon_requests forget_requests on_link_lost register serve_until set_unread
  Transport::SignalMask    end_within inherit_signals
  Transport::Target        $is_child $is_detached $is_launched $is_mod_perl %setting become_child describe_target
  Transport::Target        $application $is_attached $is_in_command replace_settings set_detached
  Inspect::Declared        forget_all_variables
  Inspect::Referents       release_shown
  Inspect::Sources         start_sources
  Inspect::Text            readable
  Control::Assertions      abandon_tests
  Control::Breakpoints     remove_breakpoints report_placements retry_pending
  Control::Catch           set_catching stop_catching
  Control::Console         tie_console
  Control::DoFiles         stop_expecting_code
  Control::Pending         clear_pending set_entry_due
  Control::Schedulers      configure_schedulers
  Control::Step            finish_step
  Control::Stop            stop_program
  Control::Trace           configure_trace
  Control::Watches         remove_watches
  Heap::BlessLog           stop_tracking
  Heap::ObjectBreakpoints  start_object_breakpoints update_object_breakpoints
  Record::OutputMarks      stop_marking
  Record::Recorder         configure_recorder finish_recording start_recorder
  Record::WrittenPages     unprotect_pages
  Rewind::Checkpoints      drop_checkpoints on_copy_opened
  Rewind::Entries          configure_checkpoints forget_entries forget_savings
  Entry::Hooks             install_hooks remove_hooks set_link_check update_fast_path
  Entry::CompileFailure    report_compile_failure stop_watching_compilation watch_compilation
  Entry::Limitations       report_limitations
);

my $PROTOCOL = 2;

# Seconds that END blocks and destructors get when the program is made to end.
my $GRACE = 2;

# Seconds between two attempts to connect, while the program waits for Nacre.
my $RETRY = 0.2;

my ( $waits, $has_begun, $has_run );
my $group = _group();

# Returns why it failed, or nothing.
sub start_agent {
    my ($option) = @_;
    return first_visit( sub { _start($option) } );
}

sub _start {
    my ($option) = @_;
    describe_target($option);
    $waits = $option->{wait};
    inherit_signals( delete $ENV{NACRE_SIGNALS} ) if $is_launched;
    set_catching();
    start_sources();
    my $failure = prepare_link($option) || ( !$is_mod_perl && _connect_afresh() );
    set_detached(1) if $failure || $is_mod_perl;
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
    set_entry_due( $setting{STOP_AT_COMPILE} );

    # Loaded too late for its INIT block.
    begin_running() if ${^GLOBAL_PHASE} ne 'START' && !$is_detached;
    watch_compilation() if ${^GLOBAL_PHASE} eq 'START' && !$is_detached && $is_launched;
    update_fast_path();
    await_receipt();
    return;
}

# For a program that is running already. Returns whether there is a link.
sub connect_running {
    my ($option) = @_;
    describe_target($option);
    forget_requests();
    _detach() if prepare_link($option) || _connect();
    return !$is_detached;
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

# Nacre answers Hello with its settings, breakpoints and watches.
sub _connect {
    my (%copy) = @_;
    my $failure = connect_link();
    return $failure if $failure;
    my %interpreter = (
        pid     => $$,
        thread  => thread_id(),
        version => join( q{.}, map { 0 + $_ } sprintf( '%.6f', $] ) =~ /\A(\d+)\D(\d{3})(\d{3})/ ),
        program => readable($0),
    );
    my %process = ( forked => $is_child ? 1 : 0, probe => describe_probe() );
    $process{application} = readable($application) if $application;
    notify( Hello => { protocol => $PROTOCOL, interpreter => \%interpreter, process => \%process, %copy } );
    $has_begun = 0;
    serve_until( sub { $has_begun } );
    return if $is_detached;
    install_link_signal();
    watch_forks();
    set_unread( has_input() );
    return;
}

# Whether there is a link to work with. A forked child or a new thread must not use its
# parent's, nor anyone a descriptor that was closed, so they connect again.
sub _check_link {
    $DB::single = 0 if $is_detached;
    retake_at_end() if ${^GLOBAL_PHASE} eq 'END';
    return          if $is_detached || is_cloning();
    if    ( is_own_link() && is_link_intact() ) { watch_forks() }
    elsif ( is_in_new_thread() )                { without_disarming( \&_start_thread ) }
    else                                        { _reconnect() }
    return !$is_detached;
}

# Threads share their compiled statements, and the parent still needs those that it has armed. Its last END
# block was not copied.
sub _start_thread {
    note_new_thread();
    release_shown();
    {
        local $^P = 0;
        run_own_source( 'package ' . __PACKAGE__ . '; END { _shut_down() }' );
    }
    return _reconnect();
}

sub _reconnect {
    my $is_new_child = !is_own_link();
    if ($is_new_child) {
        finish_step();
        forget_requests();
        clear_pending();
        become_child();
        forget_savings();
        stop_marking();
        unprotect_pages();
        $has_run = 0;
    }

    # Held until the new link is up, so that Nacre hears of a daemon before its parent's end.
    my $inherited = close_link();
    drop_checkpoints();
    claim_link();
    remove_watches();
    remove_breakpoints();
    configure_schedulers();
    my $is_request = $is_mod_perl && !$inherited;
    my $failure    = $is_request ? _connect_afresh() : _connect();
    _detach()       if $failure;
    _warn($failure) if $failure && $is_request && !is_nobody_listening($failure);
    return          if !$is_new_child || $is_request;

    # A watch belongs to the target that it was set in, unless it stands for a breakpoint.
    remove_watches();
    update_object_breakpoints();
    return;
}

# Leaves the program to run as it would alone.
sub _detach {
    set_detached(1);
    close_link();
    stop_watching_compilation();
    unwatch_forks();
    unprotect_pages();
    drop_checkpoints();
    forget_entries();
    finish_step();
    remove_watches();
    remove_breakpoints();
    clear_pending();
    set_unread(0);
    stop_expecting_code();
    forget_all_variables();
    ( $DB::single, $DB::trace, $DB::signal ) = ( 0, 0, 0 );
    release_link_signal() if $is_attached;
    return                if $is_mod_perl || $is_attached;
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

    # At an exit with status 0, perl would put the half-written work file of -i in place of the user's file.
    undef *ARGVOUT if defined $^I;
    abandon_tests();

    # The main thread has been told too, and may be waiting for this one.
    UNIVERSAL::can( 'threads', 'exit' )->('threads') if $ithread_id;
    return exit_with($status);
}

# What Nacre started ends with it, but for a daemon, and a child that Nacre has not taken on.
sub _on_link_lost {
    my $is_nacres = $is_launched || $is_in_command && $has_begun;
    my $is_free   = !$is_nacres  || !is_own_link() || $is_child && ( !$has_begun || $group != _group() );
    return $is_free ? _detach() : _end_program(1);
}

sub _group {
    return $^O eq 'MSWin32' ? 0 : getpgrp;
}

sub _configure {
    my ($request) = @_;
    replace_settings( $request->{settings}{values} );
    configure_recorder();
    configure_schedulers();
    configure_checkpoints();
    return configure_trace();
}

sub begin_running {
    $has_run = $$;
    stop_watching_compilation();
    set_entry_due(1) if $setting{STOP_AT_ENTRY} && !$setting{STOP_AT_COMPILE};
    report_limitations();
    retry_pending(qw(LINE SUB));
    return notify('Began');
}

sub _finish {
    abandon_requests();
    report_placements();
    report_compile_failure()            if !$has_run;
    finish_recording()                  if $has_run == $$;
    stop_program( { reason => 'END' } ) if $has_run == $$ && $setting{STOP_AT_END};
    drop_checkpoints();
    forget_entries();
    return;
}

# The link that it has inherited stays the program's.
sub _connect_copy {
    my ($id) = @_;
    close_link();
    _detach() if _connect( copy => $id );
    return;
}

on_copy_opened( \&_connect_copy );
set_link_check( \&_check_link );
on_link_lost( \&_on_link_lost );

register(
    Configure => \&_configure,
    Begin     => sub { $has_begun = 1; return },
    Detach    => \&_detach,
    Quit      => sub { _end_program(0) },
);

sub _shut_down {
    if ( is_own_link() ) {
        my $status = $?;
        enter_agent( \&_finish, no_more_frames => 1 );
        $? = $status;    ## no critic (RequireLocalizedPunctuationVars)
    }
    unwatch_forks_for_good();
    stop_catching();
    stop_watching_compilation();
    remove_hooks();
    remove_free_hooks();
    return;
}

INIT { enter_agent( \&begin_running ) if $has_begun }

# The first END block to be compiled is the last to run.
END { _shut_down() }

1;
