package Devel::Nacre::Step;

# Stepping in, over and out. A step looks at every statement only until it finds itself in a call
# that it is to pass over. That call then runs at full speed, and one of two things ends the wait:
#
#   a tripwire on an array that stands in for the call's @_, and is freed when the call is left; or
#   breakpoints on each statement of the callers, when there is no such @_, or one statement makes
#   many calls. Recursion would hit those again and again, so it goes back to tripwires.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now State::%setting State::ask_attention Frames::frame Frames::height Frames::outside Running::code_of
  Running::args_of Ops::index_of Ops::arm Ops::disarm Tripwire::lay Tripwire::cut Sources::is_library
  Native::weaken Calls::wrapper_depth Values::scalar_json Handles::own Memory::passed Memory::is_alive Placing::spot_on
  Placing::is_noted Sources::lines_of Sources::all_files
);

my $WIRES_BEFORE_ARMING = 4;
my $MOST_FRAMES_ARMED   = 200;

# Statements of libraries that "just my code" walks through before it arms the user's files instead.
my $LIBRARY_PATIENCE = 20_000;

# from      the height of the stack where it began
# height    the step ends at a statement no further in than this; undefined for a step in
# waiting   whether a call is being passed over, with wires and armed (by file and line)
my $step;
my %stand_in;

sub is_active   { return !!$step }
sub is_watching { return $step         && !$step->{waiting} }
sub is_entering { return is_watching() && !defined $step->{height} }

sub concerns {
    my ( $file, $line ) = @_;
    return $step && ( !$step->{waiting} || $step->{armed}{$file}{$line} );
}

sub _height_of {
    my ($frame) = @_;
    return height() - $frame->{record} + 1;
}

sub begin {
    my ( $kind, $index ) = @_;
    return if $kind eq 'CONTINUE' || !frame(0);
    $step = { from => height() };
    $step->{height} = height() if $kind eq 'STEP_OVER';
    return if $kind ne 'STEP_OUT';
    my $left = outside( frame($index) // frame(0), qw(EVAL_BLOCK EVAL_STRING) );
    if ( $left->{kind} eq 'MAIN' ) {
        undef $step;
        return;
    }
    @{$step}{qw(height is_leaving)} = ( _height_of($left) - 1, 1 );
    if ( $left->{kind} eq 'SUB' ) {
        my $sub = Devel::Nacre::Frames::location_of($left)->{sub};
        $step->{returned} = { sub => $sub, context => $left->{context}, known => 0 };
        $now{awaited_return} = wrapper_depth( $left->{wrapper} ) if defined $left->{wrapper};
    }
    return;
}

# Wires do not last through global destruction.
sub before_destruction {
    return if !$step;
    _stop_waiting();
    return ask_attention();
}

# A step into an expression, from the stop at which it was typed.
sub begin_nested {
    $step = {};
    return;
}

sub note_return {
    my ($values) = @_;
    return if !$step || wrapper_depth(0) != $now{awaited_return};
    $step->{values} = [ @{$values} ];
    delete $now{awaited_return};
    return;
}

# Ends the step, and returns what the sub that it left gave back, if it has been left.
sub finish {
    return if !$step;
    _stop_waiting();
    my ( $returned, $values ) = @{$step}{qw(returned values)};
    my $has_left = $values || $step->{arrived};
    undef $step;
    delete $now{awaited_return};
    return if !$returned || !$has_left;
    return { %{$returned}, known => !!$values, values => [ map { \scalar_json( \$_ ) } @{ own( $values // [] ) } ] };
}

# The outermost call further in than the step is to go, or one on the way out to it.
sub _call_to_pass {
    my $call;
    for my $index ( 0 .. $MOST_FRAMES_ARMED ) {
        my $frame = frame($index);
        last           if !$frame                    || _height_of($frame) <= $step->{height};
        $call = $frame if $frame->{kind} !~ /\AEVAL/ || $step->{is_leaving};
    }
    return $call;
}

# Whether the step ends at this statement.
sub has_arrived {
    my $was_armed = $step->{waiting};
    _stop_waiting();
    if ( defined $step->{height} && height() > $step->{height} ) {
        if ( my $call = _call_to_pass() ) {
            $step->{recursive} ||= $was_armed || $call->{index} == $MOST_FRAMES_ARMED;
            _pass_over($call);
            return 0;
        }
    }
    $step->{arrived} = 1;
    if ( $setting{JUST_MY_CODE} && is_library( frame(0)->{file} ) ) {
        delete $step->{height};
        _arm_own_files() if ++$step->{library_statements} > $LIBRARY_PATIENCE;
        return 0;
    }
    return !_is_in_signature();
}

# Perl runs a signature as several statements, before the first of the body.
sub _is_in_signature {
    my $frame = frame(0);
    return 0 if $frame->{kind} ne 'SUB' || height() <= $step->{from};
    my $code = code_of($frame);
    return 0 if !$code->{cv};
    my $statements = index_of( $code->{root}, $code->{padlist} )->{statements};
    my $seen       = $step->{in_signature}{ height() }++;
    return $seen < $#{$statements} && $statements->[$seen]{signature};
}

# The quick way past a statement of a library. False when the statement needs a closer look.
sub passes {
    my ($file) = @_;
    return $step->{library_statements} && ++$step->{library_statements} < $LIBRARY_PATIENCE && is_library($file);
}

sub is_in_library { return is_entering() && $step->{library_statements} }

sub _pass_over {
    my ($call)  = @_;
    my ($inner) = grep { $_->{has_args} } @{ $now{scene}{frames} }[ 0 .. $call->{index} ];
    my $is_few  = $inner && $inner == $call && ++$step->{calls} <= $WIRES_BEFORE_ARMING;
    $step->{waiting} =
         ( $is_few && _wire($inner) )
      || ( !$step->{recursive} && _arm_from( $call->{index} + 1 ) )
      || ( $inner && _wire($inner) );
    return;
}

sub _wire {
    my ($frame) = @_;
    return if ${^GLOBAL_PHASE} eq 'DESTRUCT';
    my $code = code_of($frame);
    return if !$code->{cv} || index_of( $code->{root}, $code->{padlist} )->{keeps_args};
    my $args = args_of($frame);
    my ( undef, @addresses ) = passed( $args, ~0 );
    return if grep { $_ && !is_alive($_) } splice @addresses, @addresses - $args->FILL - 1;
    $now{args_to_wire} = ${$args};
    return 1;
}

sub _aliases { return \@_ }    ## no critic (RequireArgUnpacking)

# Called with the program's @_, this returns an array to take its place. Perl would keep the
# original for the next call, but frees this one. The original stays as caller shows it.
sub wired_args {    ## no critic (RequireArgUnpacking)
    my $stand_in = _aliases(@_);
    delete @stand_in{ grep { !$stand_in{$_} } keys %stand_in };
    weaken( $stand_in{ delete $now{args_to_wire} } = $stand_in );
    weaken( my $mine = $step );
    push @{ $step->{wires} }, lay( $stand_in, sub { $mine->{waiting} = 0 if $mine; ask_attention() } );
    return $stand_in;
}

# The array that has taken the place of the @_ at this address, if one has.
sub stand_in_for {
    my ($address) = @_;
    return $stand_in{$address};
}

# Arms the code of a frame and of all its callers, since an exception may land in any of them.
sub _arm_from {
    my ($first) = @_;
    return if frame( $first + $MOST_FRAMES_ARMED );
    my %done;
    for my $frame ( @{ $now{scene}{frames} }[ $first .. $#{ $now{scene}{frames} } ] ) {
        my $code = code_of($frame);
        if ( !$code->{cv} ) {
            _arm_file( $frame->{file} ) if !$done{ $frame->{file} }++;
        }
        elsif ( !$done{ ${ $code->{root} } }++ ) {
            my $owner = {
                sub     => $code->{cv}->object_2svref,
                root    => ${ $code->{root} },
                is_main => ${ $code->{cv} } == ${ B::main_cv() }
            };
            weaken( $owner->{sub} );
            _arm( $owner, @{ index_of( $code->{root}, $code->{padlist} )->{statements} } );
        }
    }
    return 1;
}

sub _arm_file {
    my ($file) = @_;
    return _arm( undef, map { spot_on( $file, $_ ) } 1 .. $#{ lines_of($file) // [] } );
}

sub _arm {
    my ( $owner, @statements ) = @_;
    for my $statement (@statements) {
        arm( $statement->{address} );
        $step->{armed}{ $statement->{file} }{ $statement->{line} } = 1;
        push @{ $step->{to_disarm} }, [ $owner, $statement ];
    }
    return;
}

sub _arm_own_files {
    _arm_file($_) for grep { !is_library($_) } all_files();
    $step->{waiting} = 1;
    return;
}

# A file of the user's that loads while a library is being passed has not been armed.
sub note_file {
    my ($file) = @_;
    $step->{waiting} = 0 if $step && !defined $step->{height} && !is_library($file);
    return;
}

sub _stop_waiting {
    cut($_) for @{ delete $step->{wires} // [] };
    for ( @{ delete $step->{to_disarm} // [] } ) {
        my ( $owner, $statement ) = @{$_};
        my $is_there =
            $owner
          ? $owner->{is_main} || ( $owner->{sub} && ${ B::svref_2object( $owner->{sub} )->ROOT } == $owner->{root} )
          : is_noted($statement);
        disarm( $statement->{address}, $is_there );
    }
    delete @{$step}{qw(waiting armed)};
    delete $now{args_to_wire};
    return;
}

1;
