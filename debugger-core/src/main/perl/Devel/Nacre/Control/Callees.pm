package Devel::Nacre::Control::Callees;

# During a step, has the agent see the first statement of each call that the stepped statement makes, and
# few others. A temporary in each top-level statement of such a call lets all that is inside it run freely,
# and tells when the call returns. Where a temporary would be freed too late, every statement is seen.
#
# Either may cost too much. The watch then waits at the first statements of the subs that matter, and changes
# back if those are called too often from elsewhere.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Attention  ask_attention
  Internals::Contexts   is_in_copy is_multicall is_running is_void
  Internals::Native     weaken
  Internals::Ops        is_in_last may_return
  Inspect::FrameCode    code_of index_for is_at_entry statement_of
  Inspect::Frames       activation_of frame
  Control::Callers      arm_code disarm_callers is_in_callers
  Control::Temporaries  can_leave_temporary leave_temporary may_outlive_die
);

# Undef, or the lines that have been armed for the watch, by file.
our $callee_lines;

# In visits.
my $FIRST_BUDGET = 60;

# callers       as Callers has them
# is_resumed    a test of whether the stepped statement is running again after an await
# on_costly     gives the subs to wait at
# call, root    the context and the code of the stepped statement
# way           CLOSE for every statement, FREE until a temporary or a loop is done, ARMED, or FIXED for good
# looping       the call whose loop is being passed
my $watch;

sub watch_callees {
    my (%how) = @_;
    $watch = { %how, way => 'CLOSE', budget => $FIRST_BUDGET, arms => {} };
    @{$watch}{qw(call root)} = ( activation_of( frame(0) )->{call}, ${ code_of( frame(0) )->{root} } );
    return;
}

sub stop_watching_callees {
    _disarm() if $watch;
    undef $watch;
    return;
}

sub is_watching_callees  { return !!$watch }
sub needs_next_statement { return $watch && $watch->{way} eq 'CLOSE' }

# A file that is loaded may have subs that should have been armed.
sub note_file_for_callees {
    _look_closely() if $watch && $watch->{way} eq 'ARMED';
    return;
}

sub _is_same {
    my ( $one, $other ) = @_;
    return $one && $other ? $one->{info} == $other->{info} && $one->{index} == $other->{index} : !$one && !$other;
}

sub _is_callers {
    my ($frame) = @_;
    my $call = activation_of($frame)->{call};
    return !$call || is_in_copy( $watch->{callers}{copy}, $call );
}

# Whether a frame is running the stepped statement, and is no other call of the same sub.
sub is_stepped_frame {
    my ($frame) = @_;
    return 0 if ${ code_of($frame)->{root} // \0 } != $watch->{root};
    my $call = activation_of($frame)->{call};
    return _is_same( $call, $watch->{call} ) && _is_callers($frame) || $watch->{is_resumed}->($call);
}

sub stepped_frame {
    my $index = 0;
    while ( my $frame = frame( $index++ ) ) {
        return $frame if is_stepped_frame($frame);
    }
    return;
}

# The activation that is about to run a statement, if the stepped statement or one of its callers has called it.
sub direct_callee {
    my $activation = activation_of( frame(0) );
    return if is_in_callers( $watch->{callers} ) || $activation->{kind} ne 'SUB' || !$activation->{call};
    my $caller = frame( $activation->{index} + 1 ) or return;
    return _is_callers($caller) || is_stepped_frame($caller) ? $activation : ();
}

sub _disarm {
    disarm_callers( $watch->{arms} );
    delete $watch->{looping};
    undef $callee_lines;
    return;
}

sub _arm {
    my ( $code, $test ) = @_;
    arm_code( $watch->{arms}, { type => 'SUB' }, $code, $test );
    $callee_lines = $watch->{arms}{armed};
    return;
}

sub _wait_at {
    my ( $way, @subs ) = @_;
    _disarm();
    for my $cv ( grep { !$_->XSUB && ${ $_->ROOT } } map { B::svref_2object($_) } @subs ) {
        _arm( { cv => $cv, root => $cv->ROOT, padlist => $cv->PADLIST }, sub { exists $_[0]{is_entry} } );
    }
    $watch->{way} = $way;
    delete $watch->{temporary};
    return;
}

# From here on, only the first statement of one sub is seen.
sub wait_only_at {
    my ($sub) = @_;
    return _wait_at( FIXED => $sub );
}

sub _look_closely {
    _disarm();
    delete $watch->{temporary};
    $watch->{way} = 'CLOSE';
    return;
}

# Returns whether the program is now left to run.
sub _change_over {
    @{$watch}{qw(visits budget)} = ( 0, 2 * $watch->{budget} );
    return _look_closely() if $watch->{way} eq 'ARMED';
    my @subs = $watch->{on_costly}->();
    _wait_at( ARMED => @subs ) if @subs;
    return @subs || !$watch;
}

# Settles which statement is seen next. It takes what direct_callee gave for this one.
sub keep_watching_callees {
    my ($callee) = @_;
    return if !$watch || $watch->{way} eq 'FIXED';
    my $is_callers = !$callee && _is_callers( frame(0) );
    return if !$is_callers                          && $watch->{temporary} && $watch->{temporary}{address};
    return if ++$watch->{visits} > $watch->{budget} && _change_over();
    return if $watch->{way} eq 'ARMED'              && !( $callee && is_at_entry() );
    return if _is_in_loop();
    _look_closely();
    return if $is_callers;
    return $callee && _pass_loop($callee) || _pass_statement();
}

sub _is_in_loop {
    my $looping = $watch->{looping};
    return 0 if !$looping                                           || !is_running($looping);
    return !_is_same( $looping, activation_of( frame(0) )->{call} ) || !( statement_of( frame(0) ) // {} )->{is_exit};
}

# A C-style "for" frees the temporary before its loop begins. The call cannot end without running a
# statement that is outside the loop or returns, unless the loop comes last or the call dies.
sub _pass_loop {
    my ($callee) = @_;
    my ( $statement, $index ) = ( statement_of( frame(0) ), index_for($callee) );
    return 0 if !$statement || $statement->{is_exit} || code_of( frame(0) ) != code_of($callee) || $index->{is_async};
    return 0 if is_in_last( $statement, $index ) || frame( $callee->{index} + 1 )->{kind} eq 'EVAL_BLOCK';
    _arm( code_of($callee), sub { $_[0]{is_exit} } );
    @{$watch}{qw(way looping)} = ( 'FREE', $callee->{call} );
    return 1;
}

# Only a sub that returns something frees its temporaries as it does so.
sub _is_freed_in_time {
    my $activation = activation_of( frame(0) );
    my ( $call, $index ) = ( $activation->{call}, index_for($activation) );
    return 0 if !can_leave_temporary() || may_outlive_die() || $index->{is_async};
    return 1 if $call && $call->{type} eq 'SUB' && !is_void($call) && !is_multicall($call);
    my $statement = statement_of( frame(0) );
    return $statement && code_of( frame(0) ) == code_of($activation) && !may_return( $statement, $index );
}

sub _pass_statement {
    return if !_is_freed_in_time();
    weaken( my $mine = $watch );
    $watch->{way}       = 'FREE';
    $watch->{temporary} = leave_temporary(
        sub {
            return if !$mine || $mine->{way} ne 'FREE';
            $mine->{way} = 'CLOSE';
            return ask_attention();
        }
    );
    return;
}

1;
