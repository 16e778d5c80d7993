package Devel::Nacre::Inspect::Aliases;

# Finds the caller's variables and elements that a frame's arguments are other names for.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Faults    attempt
  Internals::Hashes    entries_at keys_of
  Internals::Magic     length_of stored_target tie_of
  Internals::Memory    element_of passed_arguments
  Internals::Native    reftype
  Transport::Requests  register
  Inspect::FrameCode   args_of
  Inspect::Frames      frame required_frame
  Inspect::Lexicals    reference_of variables_of
);

# The window asks at every stop, so the search is short whatever the data.
my $ARGUMENTS  = 100;
my $SLOTS_EACH = 200;
my $SLOTS      = 3000;

# Each as a reference, and the step to it as in nacre.protocol.message.HeapQuery.Edge.
sub _parts {
    my ($place) = @_;
    my $type = reftype $place;
    return                                                                    if tie_of($place);
    return [ stored_target( 0 + $place ), { role => 'TARGET', name => q{} } ] if $type eq 'REF';
    if ( $type eq 'HASH' ) {
        my @keys = keys_of( $place, $SLOTS_EACH );
        return map { [ $_, { role => 'KEY', name => shift @keys, variable => 1 } ] } entries_at( $place, \@keys );
    }
    return if $type ne 'ARRAY';
    my $length = length_of($place);
    return map { [ element_of( $place, $_ ), { role => 'INDEX', name => $_, variable => 1 } ] }
      grep { exists $place->[$_] } 0 .. ( $length < $SLOTS_EACH ? $length : $SLOTS_EACH ) - 1;
}

sub _aliases {
    my ($request) = @_;
    my $frame     = required_frame( $request->{frame} );
    my $array     = $frame->{has_args} && args_of($frame) or return [];
    my ( undef, @addresses ) = passed_arguments( $array, $ARGUMENTS );
    my %way_to  = map { $_ => undef } @addresses;
    my $missing = keys %way_to;
    my @todo    = map { [ reference_of($_) // (), $_->{name} ] }
      grep { !$_->{shadowed} } variables_of( frame( $frame->{index} + 1 ) // return [] );
    my %seen;

    for ( my $at = 0 ; $at < @todo && $missing ; $at++ ) {
        my ( $place, @way ) = @{ $todo[$at] };
        next if !ref $place || $seen{ 0 + $place }++;
        if ( exists $way_to{ 0 + $place } ) {
            $way_to{ 0 + $place } = \@way;
            $missing--;
        }
        push @todo, map { [ $_->[0], @way, $_->[1] ] } attempt( \&_parts, $place ) if @todo < $SLOTS && @way < 6;
    }
    my @found;
    for my $index ( grep { $way_to{ $addresses[$_] } } 0 .. $#addresses ) {
        my ( $variable, @steps ) = @{ $way_to{ $addresses[$index] } };
        push @found, { index => $index, variable => $variable, steps => \@steps };
    }
    return \@found;
}

register( Aliases => \&_aliases );

1;
