package Devel::Nacre::Frames;

# The program's call stack, without the agent's own frames. A frame is a hash of
#   index, kind, context, detail     as in nacre.protocol.data.Frame
#   package, file, line, hints, warnings, hint_hash     of the statement that it is running
#   sub, rank     the name that caller gives, and how many frames further in have that name
#   record        its level in caller's own list, counted from the agent's way in
#   has_args      whether its call made an @_
#   wrapper       when it was called through DB::sub, how many such calls lie further in

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now State::is_agent_file State::call_at Requests::register Requests::fail Requests::heed_pause Sources::shown
  Sources::is_library Sources::readable Running::code_of Running::args_of Memory::passed Memory::is_alive
  Memory::reference_to Values::scalar_json Values::unavailable Stashes::label_of Stashes::ancestry Native::blessed
  Native::reftype Compile::is_typed
);

my $ARGUMENTS_SHOWN = 100;
my $WRAPPER         = 'Devel::Nacre::Calls::wrapper';
my %IS_SCALAR       = map { $_ => 1 } qw(SCALAR REF GLOB LVALUE VSTRING REGEXP);

# The level, as its caller would count it, of the call by which the program came to the agent.
sub way_in {
    my $level = 1;
    $level++ while is_agent_file( ( caller $level )[1] // q{} );
    return $level - 1 + $now{scene}{skipped};
}

# How many levels caller has beyond the way in. It takes caller time to reach each, so this bisects.
sub height {
    return $now{scene}{height} //= do {
        my $base = way_in();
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
    my $base = way_in();
    my $at   = $scene->{next_at} //= call_at($base);
    while ( $index >= @{$frames} && !$scene->{no_more_frames} ) {
        my $level = ++$scene->{records_read};
        my $call  = call_at( $base + $level );
        if ( $call->[3] eq $WRAPPER ) {
            $scene->{wrappers}++;
        }
        elsif ( !@{$call} || !( is_agent_file( $at->[1] ) || rindex( $call->[3], 'Devel::Nacre::', 0 ) == 0 ) ) {
            my $frame = _frame( $at, $call, $level );
            $frame->{index} = @{$frames};
            push @{$frames}, $frame;
            my @outer = is_agent_file( $call->[1] // q{} ) ? @{ call_at( $base + $level + 1 ) } : ();
            @{$frame}{qw(wrapper has_args record)} = ( 0 + $scene->{wrappers}, $outer[4], $level + 1 )
              if $outer[3] eq $WRAPPER;
        }
        $scene->{no_more_frames} = !@{$call};
        $at = $scene->{next_at} = $call;
    }
    return $frames->[$index];
}

sub _frame {
    my ( $at, $call, $level ) = @_;
    my %frame = ( record => $level, kind => 'MAIN', context => 'VOID' );
    @frame{qw(package file line hints warnings hint_hash)} = @{$at}[ 0 .. 2, 8 .. 10 ];
    return \%frame if !@{$call};
    my ( $sub, $has_args, $wants, $text, $is_require ) = @{$call}[ 3 .. 7 ];
    $frame{context} = $wants ? 'LIST' : defined $wants ? 'SCALAR' : 'VOID';
    if ( is_typed( $at->[1] ) && is_agent_file( $call->[1] ) ) {
        @frame{qw(kind detail)} = ( 'EVAL_STRING', is_typed( $at->[1] ) );
    }
    elsif ( ref $sub ) {
        @frame{qw(kind format)} = ( 'FORMAT', B::svref_2object($sub) );
    }
    elsif ( $sub ne '(eval)' ) {
        @frame{qw(kind sub has_args rank)} = ( 'SUB', $sub, $has_args, $now{scene}{rank}{$sub}++ );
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
sub outside {
    my ( $frame, @kinds ) = @_;
    $frame = frame( $frame->{index} + 1 ) while grep { $_ eq $frame->{kind} } @kinds;
    return $frame;
}

sub location_of {
    my ( $frame, $with_code ) = @_;
    my %location = ( file => shown( $frame->{file} ), line => $frame->{line}, packageName => $frame->{package} );
    my $owner    = is_typed( $frame->{file} ) ? $frame : outside( $frame, qw(EVAL_BLOCK EVAL_STRING) );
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

sub _is_method {
    my ( $frame, $first ) = @_;
    return 0 if !ref $first || Devel::Nacre::Values::tie_of($first);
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
    my $array = $frame->{has_args} && args_of($frame) or return \%shown;
    ( $shown{argumentCount}, my @addresses ) = passed( $array, $ARGUMENTS_SHOWN );
    my @arguments = map { argument_at($_) } @addresses;
    $shown{arguments} = [ map { \( ref() ? scalar_json($_) : $_ // '{"kind":"UNDEF"}' ) } @arguments ];
    $shown{method}    = _is_method( $frame, $arguments[0] );
    return \%shown;
}

sub _stack {
    my ($request) = @_;
    my ( $index, @frames ) = $request->{start};
    while ( @frames < $request->{count} && ( my $frame = frame( $index++ ) ) ) {
        push @frames, _describe($frame);
        heed_pause() if $index % 500 == 0;
    }
    return { frames => \@frames, more => @frames == $request->{count} && !!frame($index) };
}

register( Stack => \&_stack );

1;
