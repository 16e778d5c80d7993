package Devel::Nacre::Inspect::Frames;

# The program's call stack, without the agent's own frames. A frame is a hash of
#   index, kind, context, detail     as in nacre.protocol.data.Frame
#   package, file, line, hints, warnings, hint_hash     of the statement that it is running
#   sub           the name that caller gives
#   record        its level in caller's own list, counted from the agent's way in
#   has_args      whether its call made an @_
#   call, inner   the contexts of its call, and of the call that it is making

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts  context_at outer_call
  Internals::Memory    is_alive object_at reference_to
  Internals::Native    blessed reftype
  Internals::Stashes   ancestry label_of
  Internals::State     %now caller_at is_agent_file
  Transport::Requests  fail fail_if_paused register
  Inspect::Arguments   arguments_of
  Inspect::Compile     is_typed
  Inspect::FrameCode   code_of
  Inspect::Sources     is_library readable shown_name
  Inspect::Templates   line_at
  Inspect::Values      scalar_json tie_of unavailable
);

my $ARGUMENTS_SHOWN = 100;
my %IS_SCALAR       = map { $_ => 1 } qw(SCALAR REF GLOB LVALUE VSTRING REGEXP);

# The level, as its caller would count it, of the call by which the program came to the agent.
sub entry_level {
    my $level = 1;
    $level++ while is_agent_file( ( caller $level )[1] // q{} );
    return $level - 1 + $now{scene}{skipped};
}

# How many levels caller has beyond the way in. It takes caller time to reach each, so this bisects.
sub stack_height {
    return $now{scene}{height} //= do {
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
    my $scene   = $now{scene};
    my $frames  = $scene->{frames} //= [];
    return $frames->[$index] if $index < @{$frames} || $scene->{no_more_frames};
    my $base = entry_level();
    my ( $at, $inner ) = @{ $scene->{next_at} //= [ caller_at($base), context_at($base) ] };
    while ( $index >= @{$frames} && !$scene->{no_more_frames} ) {
        my $level   = ++$scene->{records_read};
        my $call    = caller_at( $base + $level );
        my $context = $inner && outer_call( $inner, 1 );

        # What an async sub does in an eval of its own is shown as the sub's doing.
        if ( _is_async_eval($context) ) {
            $level   = ++$scene->{records_read};
            $call    = caller_at( $base + $level );
            $context = outer_call( $context, 1 );
        }
        if ( !@{$call} || !_is_agents( $at, $call ) ) {
            my $frame = _frame( $at, $call, $level );
            @{$frame}{qw(index call inner)} = ( scalar @{$frames}, $context, $inner );
            push @{$frames}, $frame;
        }
        $scene->{no_more_frames} = !@{$call};
        ( $at, $inner ) = @{ $scene->{next_at} = [ $call, $context ] };
    }
    return $frames->[$index];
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

sub location_of {
    my ( $frame, $with_code ) = @_;
    my ($line)   = line_at($frame);
    my %location = ( file => shown_name( $frame->{file} ), line => $line, packageName => $frame->{package} );
    my $owner    = is_typed( $frame->{file} ) ? $frame : activation_of($frame);
    return \%location if $owner->{kind} ne 'SUB';
    $location{sub} = $owner->{sub};
    my $cv = $owner->{sub} =~ /::__ANON__\z/ && code_of($owner)->{cv} or return \%location;
    $location{sub}  = label_of($cv);
    $location{code} = ${$cv} if $with_code;
    return \%location;
}

# A reference to an argument, or else the JSON that says why there is none.
sub argument_at {
    my ($address) = @_;
    return undef if !$address;    ## no critic (ProhibitExplicitReturnUndef)
    my $reference = is_alive($address) && reference_to($address);
    return $reference && $IS_SCALAR{ reftype $reference } ? $reference : unavailable('(freed)');
}

sub is_method_call {
    my ( $frame, $first ) = @_;
    return 0 if !ref $first || tie_of($first);
    my $invocant = ${$first};
    my $class    = blessed($invocant)
      // ( !ref $invocant && length $invocant < 256 && $invocant =~ /\A\w+(?:::\w+)*\z/ ? $invocant : return 0 );
    my ($home) = $frame->{sub} =~ /\A(.*)::/s;
    return $class ne 'main' && scalar grep { $_ eq $home } ancestry($class);
}

sub _describe {
    my ($frame) = @_;
    my %shown = ( %{$frame}{qw(index kind context)}, arguments => [], argumentCount => -1 );
    @shown{qw(detail location library)} =
      ( readable( $frame->{detail} ), location_of($frame), is_library( $frame->{file} ) );
    my ( $count, @arguments ) = arguments_of( $frame, $ARGUMENTS_SHOWN ) or return \%shown;
    $shown{argumentCount} = $count;
    $shown{arguments}     = [ map { \( ref() ? scalar_json($_) : $_ // '{"kind":"UNDEF"}' ) } @arguments ];
    $shown{method}        = is_method_call( $frame, $arguments[0] );
    return \%shown;
}

sub _stack {
    my ($request) = @_;
    my ( $index, @frames ) = $request->{start};
    while ( @frames < $request->{count} && ( my $frame = frame( $index++ ) ) ) {
        push @frames, _describe($frame);
        fail_if_paused() if $index % 500 == 0;
    }
    return { frames => \@frames, more => @frames == $request->{count} && !!frame($index) };
}

register( Stack => \&_stack );

1;
