package Devel::Nacre::Control::Calls;

# Sees what a sub returns, without coming between it and its caller. A temporary is left in each
# statement that may be the sub's last. Perl frees it as the sub returns, when the values are on the stack.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Compartments  is_in_compartment
  Internals::Contexts   is_multicall is_running is_void outer_call values_above
  Internals::Memory     reference_to
  Internals::Native     reftype
  Internals::Types      %IS_SCALAR
  Internals::Visit      $is_busy $nesting enter_agent enter_briefly
  Transport::SignalMask  without_handlers
  Inspect::FrameCode    index_for is_at_entry statement_of
  Inspect::Frames       activation_of frame
  Inspect::Referents    release_shown
  Control::Temporaries  can_leave_temporary is_temporary_waiting leave_temporary may_outlive_die
);

sub _types {
    my @names = @_;
    return map { B::opnumber($_) => 1 } @names;
}

my %RETURNS = _types(qw(leavesub leavesublv return));
my %LEAVES  = _types(qw(leave null lineseq scope));
my %IS_ORDINARY =
  ( %RETURNS, _types(qw(dbstate nextstate unstack leave leaveloop leavetry leaveeval grepwhile mapwhile)) );
my $GOTO = B::opnumber('goto');

# How often a call must have come straight back to its caller before it gets no temporary.
my $TIMES_BACK = 8;

# The calls that are being followed, outermost first. Each is a hash of
#   context, is_list, listeners (by name), temporary (the latest), is_over
#   caller        where being next shows that it has returned
#   needs_link    whether a listener needs a whole visit
#   has_jumped    whether it is on its way to another sub by goto
my @followed;

sub _is_at {
    my ( $call, $context ) = @_;
    return $context && $call->{context}{info} == $context->{info} && $call->{context}{index} == $context->{index};
}

# Whether the statement that is about to run is the first of a call, not reached by goto or run as a block.
sub is_call_beginning {
    my $context = activation_of( frame(0) )->{call};
    return is_at_entry() && !is_multicall($context) && !( @followed && _is_at( $followed[-1], $context ) );
}

# Has a listener told what the running sub returns, as references that it must not keep. It is not
# told of a call that dies, or whose return was not seen.
sub follow_call {
    my ( $name, $listener ) = @_;
    my $frame   = activation_of( frame(0) );
    my $context = $frame->{call};
    return if !$context || $context->{type} ne 'SUB' || is_multicall($context) || index_for($frame)->{is_async};
    follow_context( $context, $frame->{context} eq 'LIST', $name, $listener );
    $followed[-1]{needs_link} = 1;
    return;
}

# The same for a call that is known to be an ordinary one, and a listener that only takes note.
sub follow_context {
    my ( $context, $is_list, $name, $listener ) = @_;
    push @followed, { context => $context, is_list => $is_list } if !@followed || !_is_at( $followed[-1], $context );
    $followed[-1]{listeners}{$name} = $listener;
    return;
}

# Comes first at each statement that the agent sees. Nothing is freed as a sub returns in void context,
# so that may show only here.
sub update_followed_calls {
    return if !@followed;
    return update_calls_at( activation_of( frame(0) )->{call}, is_at_entry() );
}

# The same, given the running call and whether the statement is its first.
sub update_calls_at {
    my ( $context, $is_entry ) = @_;
    while ( my $call = $followed[-1] ) {
        my $is_new = $is_entry && _is_at( $call, $context );
        if ( delete $call->{has_jumped} && $is_new && $context->{cv} != $call->{context}{cv} ) {
            $call->{context} = $context;
            return;
        }
        return if !$is_new && !$call->{is_over} && is_running( $call->{context} );
        my $is_back = $call->{caller} && !$is_entry && _is_back( $call->{caller}, $context );
        $call->{context}{times_back} = $is_back ? $call->{context}{times_back} + 1 : 0;
        _call_listeners($call)
          if $is_back
          || is_void( $call->{context} ) && $call->{temporary} && is_temporary_waiting( $call->{temporary} );
        $call->{is_over} = 1;
        pop @followed;
    }
    return;
}

# Comes last at each.
sub await_return {
    return if !@followed || !can_leave_temporary() || !( statement_of( frame(0) ) // {} )->{is_exit};
    return await_return_of( activation_of( frame(0) )->{call} );
}

# The same, given the running call, at a statement that may be its last.
sub await_return_of {
    my ($context) = @_;
    my $call = $followed[-1];
    return if !$call || !can_leave_temporary() || !_is_at( $call, $context );
    return if is_void( $call->{context} ) && may_outlive_die();
    $call->{temporary} = leave_temporary( sub { _on_free( $call, @_ ) } );
    return;
}

# The same for a void call whose statement does nothing but return, to a caller that is in no eval block and goes on to a statement.
# The caller is a hash with its context, if it has one. To be at that statement shows that the call has returned, and costs less
# than a temporary. But a destructor may come first, so a call gets one until it has come straight back a few times.
sub await_return_to {
    my ( $context, $caller ) = @_;
    my $call = $followed[-1];
    return if !$call || !_is_at( $call, $context );
    $call->{caller} = $caller;
    return $call->{needs_link} || $context->{times_back} < $TIMES_BACK ? await_return_of($context) : ();
}

sub _is_back {
    my ( $caller, $context ) = @_;
    return $caller->{context} ? _is_at( $caller, $context ) : !$context;
}

sub _on_free {
    my ( $call, $freeing ) = @_;
    return if $call->{is_over} || $is_busy;

    # There is no op once the main program has run to its end.
    my ( $context, $type ) = ( $call->{context}, $freeing->{op} && $freeing->{op}->type );
    my @values;
    if ( is_running($context) ) {
        $call->{has_jumped} = $type == $GOTO;
        return if is_void($context) || !_is_at( $call, outer_call( $freeing->{hook}, 1 ) );
        return if !$type            || !_is_returning( $freeing->{op} );
        @values = values_above($context);
        @values = $values[-1] // return if !$call->{is_list};
        return if grep { !$_ } @values;
    }
    else {
        return if !is_void($context) || $type && !$IS_ORDINARY{$type};
    }
    my $work = sub {
        _call_listeners( $call, map { reference_to($_) } @values );
    };
    return enter_agent($work) if $call->{needs_link} || is_in_compartment();
    return @values ? enter_briefly( sub { without_handlers($work) } ) : $work->();
}

sub _is_returning {
    my ($op) = @_;
    $op = $op->next while ${$op} && $LEAVES{ $op->type };
    return ${$op} && $RETURNS{ $op->type };
}

# An lvalue sub can return a whole array.
sub _call_listeners {
    my ( $call, @values ) = @_;
    return if $call->{is_over}++ || grep { !$IS_SCALAR{ reftype $_ } } @values;
    $call->{listeners}{$_}->(@values) for sort keys %{ $call->{listeners} };
    release_shown() if !$nesting && ( @values || $call->{needs_link} );
    return;
}

1;
