package Devel::Nacre::Control::Step;

# Stepping in, over and out. A step looks at every statement only until it finds itself in a call
# that it is to pass over. It then lets the program run freely, in one of two ways:
#
#   until the call's statement is done, which a temporary tells; or
#   until a statement of the callers, which are all armed.
#
# The first is slow when there are many calls or statements to pass, and the second under recursion. So
# the step changes over whenever one has cost too much.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Attention  ask_attention
  Internals::Contexts   is_multicall is_running is_void place_at
  Internals::Native     weaken
  Internals::Stashes    code_named package_variable
  Internals::StatementOps  calls_and_statements is_inline
  Transport::Target     %setting
  Inspect::FrameCode    code_of has_awaited index_for is_at_entry statement_of
  Inspect::Frames       activation_of frame
  Inspect::Locations    is_implicit location_of
  Inspect::Sources      all_files is_library
  Control::AsyncSteps   begin_await is_await_pending is_in_awaited_call
  Control::CallResults  awaited_subs collect_results forget_results note_callee take_results
  Control::Callees      direct_callee is_watching_callees keep_watching_callees note_file_for_callees
  Control::Callees      stop_watching_callees watch_callees
  Control::Callers      are_callers_outside arm_callers arm_code arm_file callers_from disarm_callers is_in_callers
  Control::Calls        follow_call
  Control::Into         has_entered_call is_seeking_call seek_calls sought_subs stop_seeking
  Control::Returns      describe_returned returned_fields
  Control::Temporaries  can_leave_temporary is_temporary_waiting leave_temporary may_outlive_die
);

# Costs are counted in armed statements that the quick test passes.
my $COST_OF_A_VISIT = 30;
my $FIRST_BUDGET    = 20 * $COST_OF_A_VISIT;

# Statements of a sub that are looked at for the sake of what it returns.
my $MOST_FOR_RETURN = 2000;

# Statements that are looked at after the end of an async sub, for one that it resumes.
my $MOST_FOR_RESUMER = 200;

# Statements of libraries that "just my code" walks through before it arms the user's files instead.
my $MOST_IN_LIBRARIES = 20_000;

# How far out a chain of calls in void context is followed.
my $VOID_CALLS_FOLLOWED = 8;

# callers        those that it may end in, and what has been armed; a step in may end anywhere
# goes_anywhere  whether it is a step in, or has become one
# own_code_only  whether it is to pass the statements of libraries
# waiting        whether the program is running freely
# arms           whether it waits by arming; with cost and budget
# left           for a step out: the context of the call, and returned
# awaited        the statement of an async sub that it is following
# has_signature  whether the chosen call has just been entered, at its signature
# is_entering    whether the next statement is the first of a call that is being retried
# note           what to say where it ends
my $step;

my %is_told_of_end;

sub is_stepping        { return !!$step }
sub is_step_watching   { return $step              && !$step->{waiting} }
sub is_step_in_library { return is_step_watching() && $step->{library_statements} }

sub concerns_step {
    my ( $file, $line ) = @_;
    return $step && ( !$step->{waiting} || $step->{callers}{armed}{$file}{$line} );
}

# Takes a nacre.protocol.data.Motion. A user who has stopped in a library means to be there.
sub begin_step {
    my ($motion) = @_;
    my ( $kind, $index ) = @{$motion}{qw(kind frame)};
    return if $kind eq 'CONTINUE' || !frame(0);
    my $is_leaving = $kind eq 'STEP_OUT';
    my $frame      = $is_leaving && frame($index) || frame(0);
    my $activation = activation_of($frame);
    return if $is_leaving && $activation->{kind} eq 'MAIN';
    $step = {
        own_code_only => $setting{JUST_MY_CODE} && !is_library( $frame->{file} ),
        goes_anywhere => $kind eq 'STEP_IN',
        budget        => $FIRST_BUDGET,
        is_leaving    => $is_leaving
    };
    $step->{callers} = callers_from( $activation, $is_leaving ) if !$step->{goes_anywhere};
    _prepare_for_calls($motion)                                 if !$is_leaving;
    return                                                      if $step->{goes_anywhere};
    _note_leaving($activation)                                  if $is_leaving && $activation->{kind} eq 'SUB';
    _prepare_for_coroutines()                                   if code_named('Coro::State::transfer');
    return                                                      if $activation != activation_of( frame(0) );
    return _await()              if index_for($activation)->{is_async} && can_leave_temporary();
    return _pass('at the start') if $is_leaving;
    return;
}

# A step in sees calls return only when it passes over those of libraries.
sub _prepare_for_calls {
    my ($motion) = @_;
    my $has_results = collect_results() && ( !$step->{goes_anywhere} || $step->{own_code_only} );
    seek_calls( @{ $motion->{calls} } )                    if @{ $motion->{calls} // [] };
    $step->{callers}{passes} = _test_of_inner_statements() if $motion->{overBlocks};
    return                                                 if !$has_results && !is_seeking_call();
    return watch_callees(
        callers    => $step->{callers} // callers_from( activation_of( frame(0) ) ),
        is_resumed => sub { $step->{awaited} && is_temporary_waiting( $step->{awaited}{temporary}, @_ ) },
        on_costly  => \&_subs_to_wait_at
    );
}

# The call that is sought may be in any block that counts as a part of the statement.
sub _test_of_inner_statements {
    return \&is_inline if !is_seeking_call();
    my ( undef, $inner ) = calls_and_statements( statement_of( frame(0) ), code_of( frame(0) ) );
    my %is_inner = map { $_->{address} => 1 } @{$inner};
    return sub { $is_inner{ $_[0]{address} } || is_inline(@_) };
}

sub _subs_to_wait_at {
    my @subs = awaited_subs();
    return sought_subs()    if is_seeking_call();
    stop_watching_callees() if !@subs;
    return @subs;
}

# Comes before has_step_arrived, at each statement that the agent sees.
sub follow_callees {
    return if !is_watching_callees();
    my $callee = direct_callee();
    ( my $has_entered, $step->{note} ) = is_seeking_call() && !$step->{arrived} ? has_entered_call($callee) : ();
    if ($has_entered) {
        delete @{$step}{qw(awaited own_code_only waiting)};
        $step->{goes_anywhere} = 1;
        $step->{has_signature} = ( statement_of( frame(0) ) // {} )->{signature};
    }
    return stop_watching_callees() if $has_entered || !note_callee($callee) && !is_seeking_call();
    return keep_watching_callees($callee);
}

# A step into an expression, from the stop at which it was typed.
sub begin_nested_step {
    $step = { goes_anywhere => 1, own_code_only => $setting{JUST_MY_CODE} };
    return;
}

# A step to the first statement that the user wrote in the call that is beginning.
sub begin_entry_step {
    begin_nested_step();
    $step->{is_entering} = 1;
    return;
}

sub _note_leaving {
    my ($activation) = @_;
    $step->{returned} = { sub => location_of($activation)->{sub}, context => $activation->{context} };

    # Whoever resumes an async sub wants nothing, but its future gets a list.
    $step->{returned}{context} = 'LIST' if index_for($activation)->{is_async};
    return                              if !$setting{RETURN_VALUES} || !$activation->{call};
    $step->{left} = { call => $activation->{call}, code => code_of($activation) };
    return;
}

sub abandon_step {
    my $callers = $step && $step->{callers};
    undef $step;
    stop_watching_callees();
    stop_seeking();
    forget_results();
    return disarm_callers( $callers || {} );
}

# Ends the step, and adds to a stop what there is to tell of it.
sub finish_step {
    my ($stop) = @_;
    my $ended  = $step or return;
    my $missed = stop_seeking();
    if ($stop) {
        $stop->{note} //= $ended->{arrived} || $stop->{reason} eq 'END' ? $missed // $ended->{note} : undef;
        $stop->{results}  = take_results();
        $stop->{returned} = _returned($ended);
    }
    return abandon_step();
}

# What the sub that a step has left gave back.
sub _returned {
    my ($ended) = @_;
    my ( $returned, $seen ) = @{$ended}{qw(returned seen)};
    return if !$returned || !( $seen || $ended->{arrived} );
    return { %{$returned}, known => !!$seen, returned_fields( $seen // {} ) };
}

# Returns a sub for the middle of the program, which does nothing once this step is over.
sub _while_stepping {
    my ($work) = @_;
    weaken( my $mine = $step );
    return sub {
        return if !$mine || $mine != $step;
        return $work->(@_);
    };
}

sub resume_step { return $step && _stop_waiting() }

sub _stop_waiting {
    $step->{waiting} = 0;
    return ask_attention();
}

# Whether the step ends at this statement.
sub has_step_arrived {
    $step->{has_signature} = ( statement_of( frame(0) ) // {} )->{signature} if delete $step->{is_entering};
    return _pass_signature()                                                 if delete $step->{has_signature};
    if ( my $awaited = $step->{awaited} ) {
        if ( is_in_awaited_call($awaited) && !_is_passed() ) {
            return _arrive() if !$step->{is_leaving};
            return _await();
        }
        return 0 if $step->{waiting} = is_await_pending($awaited);
        delete $step->{awaited};
        $step->{resumers} = $MOST_FOR_RESUMER;
    }
    return _arrive()                                if $step->{goes_anywhere};
    return _is_passed() ? _pass_block() : _arrive() if is_in_callers( $step->{callers} );

    # The caller of an async sub that has ended is whichever awaits it.
    return has_awaited( activation_of( frame(0) ) ) && _arrive() if $step->{resumers}-- > 0;
    return _pass();
}

# The default values of the chosen call's parameters may make calls of their own.
sub _pass_signature {
    disarm_callers( $step->{callers} );
    delete @{$step}{qw(goes_anywhere is_armed cannot_arm)};
    $step->{callers} = callers_from( activation_of( frame(0) ) );
    return 0;
}

sub _is_passed {
    my $passes = $step->{callers}{passes} or return 0;
    return $passes->( statement_of( frame(0) ) // return, code_of( frame(0) ) );
}

# A temporary that was left in a block would be freed at each turn, or in a sort block too late.
sub _pass_block {
    $step->{waiting} = ( $step->{is_armed} || ( $step->{cost} += $COST_OF_A_VISIT ) > $step->{budget} ) && _arm();
    return 0;
}

sub _arrive {
    @{$step}{qw(arrived waiting)} = ( 1, 0 );
    return !is_implicit( frame(0) ) if !$step->{own_code_only} || !is_library( frame(0)->{file} );
    disarm_callers( $step->{callers} //= {} );
    delete @{$step}{qw(awaited is_armed)};
    $step->{goes_anywhere} = 1;
    _arm_own_files() if ++$step->{library_statements} > $MOST_IN_LIBRARIES;
    return 0;
}

# Called by way of DB::DB. The quick way past a statement, which is false when it needs a closer look.
sub step_passes {
    my ($file) = @_;
    return ++$step->{library_statements} < $MOST_IN_LIBRARIES && is_library($file) if $step->{library_statements};
    return 0 if !$step->{waiting} || !$step->{is_armed} || ++$step->{cost} > $step->{budget};
    my @place = place_at(3);
    my $left  = $step->{left} && $step->{left}{call};
    return 0 if $left && $place[0] == $left->{info} && $place[1] == $left->{index};
    return are_callers_outside( $step->{callers}, @place );
}

# Lets the program run on from a statement that the step does not end at.
sub _pass {
    my ($is_start) = @_;
    _follow_return($is_start) if $step->{left};
    if ( ( $step->{cost} += $COST_OF_A_VISIT ) > $step->{budget} ) {
        @{$step}{qw(arms cost budget)} = ( !$step->{arms}, 0, 2 * $step->{budget} );
    }
    my $may_leave = !$step->{must_arm} && can_leave_temporary() && !_would_be_freed_late();
    $step->{waiting} = ( $step->{arms} || !$may_leave ) && _arm() || $may_leave && _leave();
    return 0;
}

sub _arm {
    return 1 if $step->{is_armed};
    return 0 if $step->{cannot_arm} ||= !arm_callers( $step->{callers} );
    my $left = $step->{left};
    arm_code( $step->{callers}, @{$left}{qw(call code)}, sub { $_[0]{is_exit} } )
      if $left && is_running( $left->{call} );
    return $step->{is_armed} = 1;
}

sub _leave {
    disarm_callers( $step->{callers} ) if delete $step->{is_armed};
    return leave_temporary( _while_stepping( \&_stop_waiting ) );
}

# A sub that returns nothing, or is run as a block, leaves its temporaries to its caller. Any block
# that the caller then enters would go unseen. An await takes them away altogether.
sub _would_be_freed_late {
    my $frame = activation_of( frame(0) );
    return 1 if may_outlive_die() || index_for($frame)->{is_async};
    for ( 1 .. $VOID_CALLS_FOLLOWED ) {
        my $call = $frame->{call} or last;
        return 1 if is_multicall($call);
        last     if !is_void($call);
        my $caller    = frame( $frame->{index} + 1 );
        my $statement = statement_of($caller);
        return 1 if $statement && $statement->{has_blocks} || index_for($caller)->{has_trailers};
        $frame = activation_of($caller);
    }
    return 0;
}

sub _follow_return {
    my ($is_start) = @_;
    my $context = activation_of( frame(0) )->{call};
    return if !$context || grep { $context->{$_} ne $step->{left}{call}{$_} } qw(info index bytes);
    if ( !$is_start && is_at_entry()
        || ++$step->{left}{visits} > $MOST_FOR_RETURN && $setting{RETURN_VALUES} < 2 )
    {
        delete $step->{left};
        disarm_callers( $step->{callers} ) if delete $step->{is_armed};
        return;
    }
    my $take = sub { $step->{seen} //= describe_returned(@_) };
    return follow_call( step => _while_stepping($take) );
}

# A step over has to see the statements inside this one too, wherever they run.
sub _await {
    my $frame      = frame(0);
    my $activation = activation_of($frame);
    my $go_on      = sub { ( $step->{callers}{copy} ) = @_; _stop_waiting() };
    $step->{awaited} = begin_await( $step->{is_leaving}, _while_stepping($go_on) );
    $step->{waiting} = $step->{is_leaving};
    arm_code( $step->{callers}, $activation->{call}, code_of($activation) )
      if !$step->{is_leaving} && ( statement_of($frame) // {} )->{has_blocks};
    return 0;
}

# Any call may switch to another coroutine, from where these callers cannot be seen. When this one
# ends, the step goes on to the user's next statement.
sub _prepare_for_coroutines {
    $step->{must_arm} = _arm();
    my $coroutine = ${ package_variable( Coro => '$current' ) // return };
    my $address   = $step->{coroutine} = 0 + $coroutine;
    return if !$coroutine || $is_told_of_end{$address}++;
    return ( code_named('Coro::on_destroy') // return )->(
        $coroutine,
        sub {
            delete $is_told_of_end{$address};
            return if !$step || $step->{coroutine} != $address;
            @{$step}{qw(goes_anywhere own_code_only)} = ( 1, 1 );
            return _stop_waiting();
        }
    );
}

sub _arm_own_files {
    arm_file( $step->{callers}, $_ ) for grep { !is_library($_) } all_files();
    $step->{waiting} = 1;
    return;
}

# A file of the user's that loads while a library is being passed has not been armed.
sub note_file_for_step {
    my ($file) = @_;
    $step->{waiting} = 0 if $step && $step->{goes_anywhere} && !is_library($file);
    return note_file_for_callees();
}

1;
