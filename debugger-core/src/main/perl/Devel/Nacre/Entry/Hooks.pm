package Devel::Nacre::Entry::Hooks;

# The hooks by which perl calls the agent: before a statement, after a file, and after a sub. It also does
# what begins and ends each visit.
#
# Typed Perl sees the program's $_ and captures. So on the way from here to a stop, no sub may be
# inside a loop over $_, or have matched a pattern.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Attention     ask_attention set_attention
  Internals::Compartments  is_in_compartment
  Internals::Faults        is_programs_error
  Internals::SigHooks      renew_sig_hooks
  Internals::Visit         $DB_RECURSES
  Internals::Visit         $is_busy $is_only_tracing $visit enter_agent return_to_program set_visit_callbacks
  Transport::Link          await_receipt notify
  Transport::Requests      $has_unread answers_given serve_unread
  Transport::SignalMask    admit_handlers defer_handlers is_deferring
  Transport::Target        $is_detached %setting
  Inspect::Frames          forget_frames frame
  Inspect::Sources         file_compiled is_library note_loaded note_origin
  Inspect::Templates       note_template_begin
  Control::Assertions      watch_assertions
  Control::Breakpoints     $is_placing concerns_breakpoints place_in_compiled_sub place_in_loaded_file
  Control::Callees         $callee_lines needs_next_statement
  Control::Calls           await_return update_followed_calls
  Control::Conditions      hit_breakpoint is_condition_false
  Control::DoFiles         $is_expecting_code is_file_begun
  Control::Pending         $due_hits $is_entry_due $pauses_asked ensure_pause take_due_hits
  Control::Placement       %breakpoints_at
  Control::Schedulers      arm_schedulers_in
  Control::Step            abandon_step concerns_step has_step_arrived is_step_in_library is_step_watching is_stepping
  Control::Step            follow_callees note_file_for_step resume_step step_passes
  Control::Stop            stop_program
  Control::Temporaries     cancel_temporaries
  Control::Trace           note_traced_statement trace_call trace_statement
  Control::Watches         is_watch_unbound lone_watch_test may_bind_watch_at watch_changes watch_test
  Control::Workarounds     work_around_coro work_around_safe
  Heap::BlessOverride      withdraw_if_overridden_in
  Record::Forecast         cancel_forecast
  Record::Recorder         await_nacre is_recording pass_foreseen record_alone record_foreseen record_statement
  Rewind::Entries          $due_entry arm_entries_in keep_entry
  Rewind::TailCall         go_to_replacement
);

# $DB_RECURSES tells a recording that a signal's handler has run in a visit. One that runs just before or after a visit
# is still not seen, so a program with handlers gets a scan now and then.
my $VISITS_PER_SCAN = 100;

my ( $lone_watch, $watching, $recording, $tracing, $every_line, $by_line, $file_now, $line_now, $last_file );

my ( $check_link, $has_handlers, $is_watch_plain, $brief_visits );

# The sub is called as a visit begins, and returns whether there is a link to work with.
sub set_link_check {
    ($check_link) = @_;
    return;
}

sub _run_visit {
    my ($work) = @_;
    my $result;
    my $was_answered = answers_given();
    my $done         = eval {
        defer_handlers();
        return 1 if $visit->{is_offline} ? $is_detached : !$check_link->();
        $result = $work->();

        # A request may compile Perl, and so overwrite PL_eval_start before perl has read it.
        serve_unread() while $has_unread && !$is_detached && !$visit->{is_compiling};
        1;
    };
    _note_error($@) if !$done;
    forget_frames();
    update_fast_path() if !$visit->{has_changed_nothing} || !$done || $is_detached || $was_answered != answers_given();
    await_receipt();
    if ( !eval { _admit_handlers(); 1 } ) {
        _note_error($@);
        update_fast_path();
    }
    return $result;
}

sub _admit_handlers {
    return admit_handlers() if !$recording || !is_deferring();
    local $^D = $^D | $DB_RECURSES;
    return admit_handlers();
}

# The program's exception takes it away from the statement that was about to run.
sub _note_error {
    my ($error) = @_;
    return _report_fault( ref $error ? $error->{message} : $error ) if !is_programs_error($error);
    return_to_program( exception => $error );
    cancel_temporaries();
    return resume_step();
}

sub _report_fault {
    my ($message) = @_;
    state %told;
    notify( Logged => { text => "The agent failed: $message" } ) if !$told{$message}++;

    # A step that cannot be followed must not run away.
    ensure_pause() if is_stepping();
    abandon_step();
    return;
}

# Tells perl and DB::DB how much of the program the agent has to see from here on.
sub update_fast_path {
    my $in_library = is_step_in_library();
    my $needs_visit =
         $pauses_asked
      || $is_entry_due
      || $due_hits
      || $is_expecting_code
      || needs_next_statement()
      || ( is_step_watching() && !$in_library );
    $watching       = watch_test();
    $recording      = is_recording();
    $is_watch_plain = lone_watch_test();
    $every_line     = is_stepping() || is_watch_unbound();
    $by_line        = $every_line   || %breakpoints_at;
    $tracing        = $setting{TRACE_CALLS} && !$is_detached;
    $lone_watch     = !( $by_line || $recording || $tracing ) && lone_watch_test();
    set_attention( $needs_visit, $watching || $recording || $tracing || $in_library );
    ask_attention() if $has_unread;
    return;
}

# Called with the program's @_. True when nothing on this line needs a closer look.
sub _may_pass_line {
    my $here = $breakpoints_at{$file_now} && $breakpoints_at{$file_now}{$line_now};
    return if $callee_lines && $callee_lines->{$file_now}{$line_now};
    if ( $every_line && concerns_step( $file_now, $line_now ) ) {
        return if $here || !step_passes($file_now);
    }
    return   if $watching && may_bind_watch_at( $file_now, $line_now );
    return 1 if !$here;
    return   if exists $main::{'Opcode::'} && is_in_compartment();
    my $args = B::svref_2object( \*_ )->AV;
    return @{$here} == 1 && !$watching && is_condition_false( $here->[0], $args );
}

# Every statement of the line may be seen, and not only the armed one.
sub _breakpoints_here {
    my ($frame) = @_;
    my $lines   = $breakpoints_at{ $frame->{file} } or return;
    my $here    = $lines->{ $frame->{line} }        or return;
    my $inner   = $frame->{inner}                   or return @{$here};
    my %seen;
    return grep {
        !$seen{$_}++ && grep { $_->{address} == $inner->{oldcop} }
          @{ $_->{spots} }
    } @{$here};
}

sub _note_compiled {
    my ($reported) = @_;
    _note_file($_) for file_compiled($reported), $reported;
    return;
}

sub _note_file {
    my ($file) = @_;
    note_loaded($file);
    place_in_loaded_file($file);
    note_file_for_step($file);
    work_around_safe($file);
    watch_assertions();
    arm_schedulers_in($file);
    arm_entries_in($file);
    return;
}

sub _hits {
    my ( $frame, $stop ) = @_;
    my @due = take_due_hits();
    for my $hit ( @due, map { +{ breakpoint => $_ } } _breakpoints_here($frame) ) {
        my $breakpoint = $hit->{breakpoint};
        if ( $breakpoint->{on_hit} ) {
            $breakpoint->{on_hit}->($stop);
            next;
        }
        my ( $stops, $note ) = hit_breakpoint($breakpoint);
        next if !$stops;
        $stop->{reason} = !$breakpoint->{id} ? $stop->{reason} // 'STEP' : $hit->{reason}
          // ( $hit->{note} ? 'LOAD' : 'BREAKPOINT' );
        $stop->{note} //= $note // $hit->{note};
        push @{ $stop->{breakpoints} }, $breakpoint->{id} || ();
    }
    return;
}

sub _other_reason {
    my ($frame) = @_;
    my $stepped = concerns_step( @{$frame}{qw(file line)} ) && has_step_arrived();
    return
        $stepped                           ? 'STEP'
      : $pauses_asked                      ? 'PAUSE'
      : $is_entry_due && _is_entry($frame) ? 'ENTRY'
      : $DB::single || $visit->{signalled} ? 'PROGRAM'
      :                                      undef;
}

# Not the INIT block of a library, nor the hidden statements of a -M switch.
sub _is_entry {
    my ($frame) = @_;
    return $frame->{line} > 0 && ( ${^GLOBAL_PHASE} eq 'RUN' || !is_library( $frame->{file} ) );
}

sub _statement {
    renew_sig_hooks();
    $has_handlers = is_deferring();
    serve_unread() if $has_unread;
    if ( $due_entry && keep_entry() ) {
        update_fast_path();
        return if go_to_replacement();
    }
    my $frame = frame(0);
    _note_file( $frame->{file} ) if is_file_begun($frame);
    update_followed_calls();
    trace_call() if $tracing;
    follow_callees();
    my %stop = ( changes => [ watch_changes() ] );
    _hits( $frame, \%stop ) if !$is_only_tracing;
    $stop{reason} //= @{ $stop{changes} } ? 'WATCH' : _other_reason($frame);
    record_statement( $stop{reason} ) if $recording;
    if    ( $stop{reason} && !$is_only_tracing ) { stop_program( \%stop ) }
    elsif ($DB::trace)                           { trace_statement() }
    note_traced_statement() if $tracing;
    await_return();
    return;
}

# For a statement that is seen only because it is recorded.
sub _recorded_statement {
    renew_sig_hooks();
    $has_handlers = is_deferring();
    return _statement() if $has_unread || $watching && !$is_watch_plain || !record_alone();
    $visit->{has_changed_nothing} = 1;
    return await_nacre();
}

# The same in a brief visit, which will do if the program can have changed neither the link nor its handlers.
sub _briefly {
    my ($work) = @_;
    return sub {
        my $is_done;
        if ( !$has_handlers ) {
            $is_done = eval { $work->() || 0 };
            _note_error($@) if !defined $is_done;
            return $is_done;
        }
        local $^D = $^D | $DB_RECURSES;
        $is_done = eval { defer_handlers(); $work->() || 0 };
        _note_error($@)   if !defined $is_done;
        cancel_forecast() if ++$brief_visits % $VISITS_PER_SCAN == 0;
        _note_error($@)   if !eval { admit_handlers(); 1 };
        return $is_done;
    };
}

my ( $foreseen_statement, $foreseen_in_library ) = map { _briefly($_) } \&record_foreseen, \&pass_foreseen;

sub _sub_compiled {
    my ($name) = @_;
    work_around_coro($name);
    my $file = substr $DB::sub{$name}, 0, rindex $DB::sub{$name}, q{:};
    if ( $file ne $last_file ) {
        local $!;
        $last_file = $file;
        note_origin($file);
        withdraw_if_overridden_in($file);
    }
    note_template_begin($file) if substr( $name, -7 ) eq '::BEGIN';
    return 0                   if !$is_placing || $is_busy || !concerns_breakpoints( $name, $file );
    enter_agent( sub { place_in_compiled_sub($name) }, is_compiling => 1 );
    return 0;
}

# Perl asks this hash about each sub that it compiles, but only while the hash has a key.
sub install_hooks {
    $DB::postponed{q{}} = 1;
    tie %DB::postponed, __PACKAGE__;
    return;
}

sub remove_hooks {
    untie %DB::postponed;
    return;
}

set_visit_callbacks( \&_run_visit, \&update_fast_path );

package DB;    ## no critic (ProhibitMultiplePackages)

## no critic (RequireArgUnpacking, ProtectPrivateSubs)
sub Devel::Nacre::Entry::Hooks::TIEHASH { return bless [], $_[0] }
sub Devel::Nacre::Entry::Hooks::EXISTS  { return Devel::Nacre::Entry::Hooks::_sub_compiled( $_[1] ) }
sub Devel::Nacre::Entry::Hooks::FETCH   { return }
sub Devel::Nacre::Entry::Hooks::STORE   { return }
sub Devel::Nacre::Entry::Hooks::DELETE  { return }

sub postponed {
    my $file = ${ *{ $_[0] }{SCALAR} };
    Devel::Nacre::Control::Workarounds::work_around_coro(q{});
    return if $Devel::Nacre::Transport::Target::is_detached || Devel::Nacre::Internals::OwnCode::is_agent_file($file);
    Devel::Nacre::Internals::Visit::enter_agent(
        sub { Devel::Nacre::Entry::Hooks::_note_compiled($file) },
        is_compiling => 1,
        is_offline   => !$Devel::Nacre::Control::Breakpoints::is_placing
    );
    return;
}

sub DB {
    Devel::Nacre::Rewind::Entries::note_entry()
      if %Devel::Nacre::Rewind::Entries::entry_lines
      && !$Devel::Nacre::Internals::Visit::is_busy
      && $Devel::Nacre::Rewind::Entries::entry_lines{ (caller)[2] };
    &Devel::Nacre::Control::Schedulers::note_scheduling
      if %Devel::Nacre::Control::Schedulers::scheduler_lines
      && !$Devel::Nacre::Internals::Visit::is_busy
      && $Devel::Nacre::Control::Schedulers::scheduler_lines{ (caller)[2] };
    return
         if $lone_watch
      && $Devel::Nacre::Internals::Attention::may_pass
      && !( $DB::single || $DB::trace || $DB::signal & 1 )
      && &{$lone_watch};
    return Devel::Nacre::Record::Forecast::cancel_forecast() if $Devel::Nacre::Internals::Visit::is_busy;
    my $work = \&Devel::Nacre::Entry::Hooks::_statement;
    if (   $Devel::Nacre::Internals::Attention::may_pass
        && !( $DB::single || $DB::trace || $DB::signal & 1 )
        && ( !$tracing || &Devel::Nacre::Control::Trace::is_untraced )
        && ( !$watching || &{$watching} || &Devel::Nacre::Control::Watches::are_watches_unchanged ) )
    {
        if ( !$recording || $Devel::Nacre::Record::Recorder::is_unrecorded{ (caller)[1] } ) {
            $Devel::Nacre::Record::Forecast::has_run_unseen ||=
                 $Devel::Nacre::Record::LibraryCalls::statements_left < 1
              || $every_line
              || $tracing
              || $watching && !$is_watch_plain
              || $Devel::Nacre::Control::Placement::spots_on_line{ (caller)[2] }
              || !Devel::Nacre::Internals::Visit::enter_briefly( $foreseen_in_library, 1 )
              if $recording;
            return if !$by_line;
            return if !$every_line && !$Devel::Nacre::Control::Placement::spots_on_line{ (caller)[2] };
            ( undef, $file_now, $line_now ) = caller;
            return if &Devel::Nacre::Entry::Hooks::_may_pass_line;
        }
        elsif (!$every_line
            && !$tracing
            && !$Devel::Nacre::Rewind::Entries::due_entry
            && !$Devel::Nacre::Control::Placement::spots_on_line{ (caller)[2] } )
        {
            $work = \&Devel::Nacre::Entry::Hooks::_recorded_statement;
            if (   !$Devel::Nacre::Record::Forecast::has_run_unseen
                && ( !$watching || $is_watch_plain )
                && Devel::Nacre::Internals::Visit::enter_briefly( $foreseen_statement, 1 ) )
            {
                Devel::Nacre::Internals::Visit::enter_agent( \&Devel::Nacre::Record::Recorder::await_nacre )
                  if $Devel::Nacre::Record::Recorder::is_far_ahead;
                undef $work;
            }
        }
    }
    return if $work && Devel::Nacre::Internals::OwnCode::is_agent_file( (caller)[1] );
    Devel::Nacre::Internals::Visit::enter_agent( $work, signalled => $DB::signal & 1, is_statement => 1 ) if $work;
    goto &Devel::Nacre::Control::Temporaries::place_temporaries
      if $Devel::Nacre::Control::Temporaries::temporaries_asked;
    return;
}

1;
