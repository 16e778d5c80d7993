package Devel::Nacre::Inspect::Arguments;

# The arguments that a call was given. An @_ does not count them as references, so one may have been
# freed since, and its memory used for something else. A value is therefore shown only with some
# evidence that it is the one that was passed.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts     floor_of
  Internals::Hashes       keys_of
  Internals::Interpreter  temporaries_to
  Internals::Layout       %flag
  Internals::Magic        is_special_variable stored_target tie_of
  Internals::Memory       addresses_in entry_of is_alive is_among is_half_untied packed_addresses pad_entry
  Internals::Memory       passed_arguments reference_to topic
  Internals::Native       reftype
  Internals::Pads         names_of
  Internals::Stashes      slots_of_glob stash_of
  Internals::Types        %IS_SCALAR
  Internals::Visit        $visit
  Inspect::FrameCode      args_of code_of has_awaited pad_of statement_of
  Inspect::Frames         frame
  Inspect::Values         scalar_json unavailable
);

my $FRAMES_WITH_ARGS = 200;
my $FRAMES_SEARCHED  = 8;
my $SLOTS_AT_A_STOP  = 10_000;
my $SLOTS_A_FRAME    = 2000;
my $SLOTS_EACH       = 1000;
my $IS_REAL          = $flag{SVpav_REAL};
my $CONSTANT         = B::SVf_READONLY | B::SVf_PROTECT;

# A reference to an argument, or else the JSON that says why there is none.
sub argument_at {
    my ($address) = @_;
    return undef if !$address;    ## no critic (ProhibitExplicitReturnUndef)
    my $reference = is_alive($address) && reference_to($address);
    return $reference && $IS_SCALAR{ reftype $reference } ? $reference : unavailable('(freed)');
}

# How many there were, and the first of them: each a reference, undef for a hole, or the JSON that
# says why there is none. Nothing for a frame without an @_ of its own, or whose @_ is that of its resuming.
sub arguments_of {
    my ( $frame, $most ) = @_;
    my $array = $frame->{has_args} && !has_awaited($frame) && args_of($frame) or return;
    my ( $count, @addresses ) = passed_arguments( $array, $most );
    my @arguments = map { argument_at($_) } @addresses;

    # Perl forgets those that have been shifted once the sub writes \@_.
    my $shifted = $count - $array->FILL - 1;
    $arguments[$_] //= unavailable('no longer known') for grep { $_ < $shifted } 0 .. $#arguments;

    # A call often hands its own arguments on.
    my $is_sure = $visit->{cache}{sure_arguments} //= {};
    my %doubted = map { 0 + $_ => $_ } grep { ref && !$is_sure->{ 0 + $_ } } @arguments;
    _found_among( \%doubted, packed_addresses( ${$array} ) ) if $array->FLAGS & $IS_REAL;
    for my $evidence ( \&_is_safe_call, \&_constants, \&_temporaries, \&_copies, \&_outer_pads, \&_callers_data ) {
        $evidence->( $frame, \%doubted ) if %doubted;
    }
    $is_sure->{ 0 + $_ } = 1 for grep { ref && !$doubted{ 0 + $_ } } @arguments;
    return ( $count, map { ref && $doubted{ 0 + $_ } ? unavailable('may have been freed') : $_ } @arguments );
}

# Those among some addresses that will be there for as long as a call runs: constants, older temporaries, and
# the variables of its caller, whose pad is given.
sub lasting_arguments {
    my ( $call, $outer_pad, @addresses ) = @_;
    my $older = ( $outer_pad ? packed_addresses($outer_pad) : q{} ) . temporaries_to( floor_of($call) );
    return grep { $_ && ( is_among( $_, $older ) || is_alive($_) && B::SV::FLAGS( \$_ ) & $CONSTANT ) } @addresses;
}

# The JSON of an argument.
sub argument_json {
    my ($argument) = @_;
    return ref $argument ? scalar_json($argument) : $argument // '{"kind":"UNDEF"}';
}

# Like arguments_of, for the arguments that are still in an @_, from one index to before another.
sub arguments_still_in {
    my ( $array, $start, $end ) = @_;
    my ( $count, @addresses ) = passed_arguments( B::svref_2object($array), ~0 );
    my $shifted = $count - @{$array};
    for my $index ( 0 .. $FRAMES_WITH_ARGS - 1 ) {
        my $frame = frame($index) or last;
        next if ${ $frame->{has_args} && args_of($frame) || next } != $array;
        my ( undef, @arguments ) = arguments_of( $frame, $shifted + $end ) or last;
        return @arguments[ $shifted + $start .. $shifted + $end - 1 ];
    }
    return map { argument_at($_) } @addresses[ $shifted + $start .. $shifted + $end - 1 ];
}

# Each of these takes out of the doubted ones, by address, those that it has evidence for.
# Nothing has run yet at a sub's first statement, and perl holds what it passes itself, as to a FETCH.
sub _is_safe_call {
    my ( $frame, $doubted ) = @_;
    my $statement = $frame->{index} == 0 && $visit->{is_statement} && statement_of($frame);
    %{$doubted} = () if !$frame->{call}{retop} || $statement && $statement->{is_entry};
    return;
}

sub _constants {
    my ( undef, $doubted ) = @_;
    delete @{$doubted}{ grep { B::SV::FLAGS( \( 0 + $_ ) ) & $CONSTANT } keys %{$doubted} };
    return;
}

sub _found_among {
    my ( $doubted, $addresses ) = @_;
    delete @{$doubted}{ grep { is_among( $_, $addresses ) } keys %{$doubted} };
    return;
}

# Those that were there before the call cannot be freed during it.
sub _temporaries {
    my ( $frame, $doubted ) = @_;
    return _found_among( $doubted, temporaries_to( floor_of( $frame->{call} ) ) );
}

sub _outer_pads {
    my ( $frame, $doubted ) = @_;
    for my $distance ( 1 .. $FRAMES_SEARCHED ) {
        my $outer = %{$doubted} && frame( $frame->{index} + $distance ) or last;
        _found_among( $doubted, packed_addresses( ${ pad_of($outer) || next } ) );
    }
    return;
}

sub _is_plain {
    my ($scalar) = @_;
    my $type = reftype $scalar;
    return ( $type eq 'SCALAR' || $type eq 'REF' ) && !( B::SV::FLAGS( \( 0 + $scalar ) ) & B::SVs_GMG );
}

# Most subs copy their arguments into variables.
sub _copies {
    my ( $frame, $doubted ) = @_;
    my $pad       = pad_of($frame)->object_2svref;
    my @variables = map { pad_entry( $pad, $_->{index} ) // () }
      grep { !$_->{outer} } names_of( code_of($frame)->{padlist} );
    for my $argument ( grep { _is_plain($_) } values %{$doubted} ) {
        next if grep { $_ == $argument } @variables;
        my $value = ${$argument} // next;
        delete $doubted->{ 0 + $argument } if grep { _is_plain($_) && ( my $copy = ${$_} ) eq $value } @variables;
    }
    return;
}

# What is left was an element of something, or a package variable. Under threads the pad has the globs.
# The nearest caller's data is searched first, and the search is short whatever the data. It would not find $1.
sub _callers_data {
    my ( $frame, $doubted ) = @_;
    delete local @{$doubted}{ grep { is_special_variable( $doubted->{$_} ) } keys %{$doubted} };
    my %seen;
    for my $distance ( 1 .. $FRAMES_SEARCHED ) {
        my $outer = %{$doubted} && frame( $frame->{index} + $distance ) or last;
        my @todo  = ( topic(), _variables_in( pad_of($outer) || next ), stash_of( $outer->{package} ) // () );
        for ( my $at = 0 ; $at < @todo && %{$doubted} ; $at++ ) {
            my $place = $todo[$at];
            next if $seen{ 0 + $place }++;
            delete $doubted->{ 0 + $place };
            next if $visit->{cache}{slots_searched} > $SLOTS_AT_A_STOP || @todo > $SLOTS_A_FRAME;
            my @parts = _parts_of( $place, $doubted );
            $visit->{cache}{slots_searched} += @parts;
            push @todo, @parts;
        }
    }
    return;
}

sub _variables_in {
    my ($pad) = @_;
    return
      map { ref ne 'B::SPECIAL' && ref ne 'B::NULL' && !is_half_untied( ${$_} ) ? $_->object_2svref : () } $pad->ARRAY;
}

sub _parts_of {
    my ( $place, $doubted ) = @_;
    my $type = reftype $place;
    return _is_plain($place) ? ${$place} : () if $type eq 'REF';
    if ( $type eq 'GLOB' ) {

        # The agent has its own $@ and $!.
        return if *{$place}{NAME} !~ /\A[[:alpha:]_]\w*\z/;
        my %slot = slots_of_glob($place);
        return grep { $_ } @slot{qw(SCALAR ARRAY HASH)};
    }
    return if ( $type ne 'HASH' && $type ne 'ARRAY' ) || B::SV::FLAGS( \( 0 + $place ) ) & B::SVs_GMG || tie_of($place);
    return map { entry_of( $place, $_ ) } grep { !/::\z|\A_</ } keys_of( $place, $SLOTS_EACH )
      if $type eq 'HASH';

    # Another @_ is no evidence itself, but may lead to some.
    my $is_real = B::SV::FLAGS( \( 0 + $place ) ) & $IS_REAL;
    _found_among( $doubted, packed_addresses( 0 + $place ) ) if $is_real;
    return
      map { is_alive($_) && B::SV::FLAGS( \$_ ) & B::SVf_ROK ? stored_target($_) : () }
      addresses_in( $place, $SLOTS_EACH );
}

1;
