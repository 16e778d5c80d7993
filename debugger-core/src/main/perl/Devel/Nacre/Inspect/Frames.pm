package Devel::Nacre::Inspect::Frames;

# The program's call stack, without the agent's own frames. A frame is a hash of
#   index, kind, context, detail     as in nacre.protocol.data.Frame
#   package, file, line, hints, warnings, hint_hash     of the statement that it is running
#   sub           the name that caller gives
#   record        its level in caller's own list, counted from the agent's way in
#   has_args      whether its call made an @_
#   call, inner   the contexts of its call, and of the call that it is making
#   has_async_eval  whether it is running in the eval that an async sub puts around its body

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts  caller_at context_at outer_call
  Internals::Memory    object_at
  Internals::OwnCode   is_agent_file
  Internals::Visit     $visit
  Transport::Requests  fail
  Inspect::Sources     is_typed
);

# The level, as its caller would count it, of the call by which the program came to the agent.
sub entry_level {
    my $level = 1;
    $level++ while is_agent_file( ( caller $level )[1] // q{} );
    return $level - 1 + $visit->{skipped};
}

# How many levels caller has beyond the way in. It takes caller time to reach each, so this bisects.
sub stack_height {
    return $visit->{height} //= do {
        my $base = entry_level();
        my ( $low, $high ) = ( 0, 8 );
        ( $low, $high ) = ( $high, 2 * $high ) while defined scalar caller $base + $high;
        while ( $high - $low > 1 ) {
            my $middle = ( $low + $high ) >> 1;
            ( defined scalar caller( $base + $middle ) ? $low : $high ) = $middle;
        }
        $low;
    };
}

sub frame {
    my ($index) = @_;
    my $frames  = $visit->{frames} //= [];
    return $frames->[$index] if $index < @{$frames} || $visit->{no_more_frames};
    my $base = entry_level();
    my ( $at, $inner ) = @{ $visit->{next_at} //= [ caller_at($base), context_at($base) ] };
    while ( $index >= @{$frames} && !$visit->{no_more_frames} ) {
        my $level   = ++$visit->{records_read};
        my $call    = caller_at( $base + $level );
        my $context = $inner && outer_call( $inner, 1 );

        # What an async sub does in an eval of its own is shown as the sub's doing.
        my $is_async = _is_async_eval($context);
        if ($is_async) {
            $level   = ++$visit->{records_read};
            $call    = caller_at( $base + $level );
            $context = outer_call( $context, 1 );
        }
        if ( !@{$call} || !_is_agents( $at, $call ) ) {
            my $frame = _frame( $at, $call, $level );
            @{$frame}{qw(index call inner has_async_eval)} = ( scalar @{$frames}, $context, $inner, $is_async );
            push @{$frames}, $frame;
        }
        $visit->{no_more_frames} = !@{$call};
        ( $at, $inner ) = @{ $visit->{next_at} = [ $call, $context ] };
    }
    return $frames->[$index];
}

sub forget_frames {
    delete $visit->{frames};
    return;
}

# Leaves out so many of the innermost frames for the rest of this visit, or with 0 brings them back.
sub hide_frames {
    my ($count) = @_;
    my $levels = $count ? frame( $count - 1 )->{record} : -$visit->{hidden};
    $visit->{$_} += $levels for qw(skipped hidden);
    delete @{$visit}{qw(frames next_at records_read no_more_frames height)};
    return;
}

# The override of bless hands some calls to perl's own.
sub _is_agents {
    my ( $at, $call ) = @_;
    return is_agent_file( $at->[1] ) || rindex( $call->[3], 'Devel::Nacre::', 0 ) == 0 || $call->[3] eq 'CORE::bless';
}

sub _is_async_eval {
    my ($context) = @_;
    return
         $context
      && $context->{type} eq 'EVAL'
      && !$context->{cv}
      && $context->{retop}
      && object_at( $context->{retop}, 'B::OP' )->name eq 'leaveasync';
}

sub _frame {
    my ( $at, $call, $level ) = @_;
    my %frame = ( record => $level, kind => 'MAIN', context => 'VOID' );
    @frame{qw(package file line hints warnings hint_hash)} = @{$at}[ 0 .. 2, 8 .. 10 ];

    # Caller gives none for a package that has been deleted.
    $frame{package} //= '__ANON__';
    return \%frame if !@{$call};
    my ( $sub, $has_args, $wants, $text, $is_require ) = @{$call}[ 3 .. 7 ];
    $frame{context} = $wants ? 'LIST' : defined $wants ? 'SCALAR' : 'VOID';
    if ( is_typed( $at->[1] ) && is_agent_file( $call->[1] ) ) {
        @frame{qw(kind detail)} = ( 'EVAL_STRING', is_typed( $at->[1] ) );
    }
    elsif ( ref $sub ) {
        $frame{kind} = 'FORMAT';
    }
    elsif ( $sub ne '(eval)' ) {
        @frame{qw(kind sub has_args)} = ( 'SUB', $sub, $has_args );
    }
    elsif ( defined $text ) {
        @frame{qw(kind detail)} = ( $is_require ? 'REQUIRE' : 'EVAL_STRING', $text =~ s/\n;\z//r );
    }
    else {
        $frame{kind} = 'EVAL_BLOCK';
    }
    return \%frame;
}

sub required_frame {
    my ($index) = @_;
    return ( $index >= 0 && frame($index) ) || fail( NOT_FOUND => "There is no frame $index." );
}

# The nearest frame, this one included, that is not one of these kinds.
sub frame_outside {
    my ( $frame, @kinds ) = @_;
    $frame = frame( $frame->{index} + 1 ) while grep { $_ eq $frame->{kind} } @kinds;
    return $frame;
}

# The call, file or main program that a frame is part of.
sub activation_of {
    my ($frame) = @_;
    return frame_outside( $frame, qw(EVAL_BLOCK EVAL_STRING) );
}

1;
