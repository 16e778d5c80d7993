package Devel::Nacre::Heap::Links;

# The links that lead from one value of the heap, with their names.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Elements  each_element is_node
  Internals::Faults    attempt
  Internals::Hashes    entries_at keys_of
  Internals::Layout    %flag %is_known
  Internals::Magic     stored_target tie_of
  Internals::Memory    addresses_in reference_to sv_u_of
  Internals::Native    reftype
  Internals::OwnCode   is_agent_file
  Internals::Pads      captured_by
  Internals::Stashes   slots_of_glob
  Internals::Types     $SVt_PVAV
  Inspect::Fields      fields_of
  Inspect::ObjectPad   pad_fields
);

my $NAMES_PER_LINK = 20;
my $IS_WEAK        = $flag{SVprv_WEAKREF};
my %SIGIL          = ( HASH => q{%}, ARRAY => q{@}, GLOB => q{*} );

# Only flags are asked, since even "ref" runs a scalar's magic.
sub _target_of {
    my ($scalar) = @_;
    return ( stored_target($scalar), B::SV::FLAGS( \$scalar ) & $IS_WEAK ? 1 : 0 );
}

# For a perl whose hashes and arrays cannot be read by address.
sub _each_element_slowly {
    my ( $address, undef, $work ) = @_;
    my $node = reference_to($address);
    my ( @keys, @slots );
    if ( reftype($node) eq 'HASH' ) {
        @keys  = keys_of($node);
        @slots = map { 0 + $_ } entries_at( $node, \@keys );
    }
    elsif ( B::SV::FLAGS( \$address ) & $flag{SVpav_REAL} ) {
        @slots = addresses_in($node);
    }
    $work->( $keys[$_] // $_, $slots[$_] ) for grep { $slots[$_] } 0 .. $#slots;
    return;
}

# An element may have become a node, or have ceased to be one, since the walk: the agent holds what it shows.
# So it is named both as a variable and for what it refers to, if either is wanted.
sub _element_links {
    my ( $node, $wanted ) = @_;
    my $type = reftype $node;
    my $pad  = pad_fields($node) // {};
    return if $type ne 'HASH' && $type ne 'ARRAY' || tie_of($node) || $pad->{is_whole};
    my ( $role, $hidden, %room, @links ) = ( $type eq 'HASH' ? 'KEY' : 'INDEX', $pad->{key} );
    my $add = sub {
        push @links, [ $role, @_ ] if !$wanted || $wanted->{ $_[1] } && $room{ $_[1] }++ < $NAMES_PER_LINK;
    };
    ( $is_known{sizes} ? \&each_element : \&_each_element_slowly )->(
        0 + $node,
        $wanted,
        sub {
            my ( $name, $slot ) = @_;
            my $flags = B::SV::FLAGS( \$slot );
            return if defined $hidden && $name eq $hidden || ( $flags & 0xff ) == 0xff;
            my $is_opaque = ( $flags & 0xff ) >= $SVt_PVAV || $flags & B::SVs_GMG && tie_of( reference_to($slot) );
            $add->( $name, $slot, 0, 1 ) if $is_opaque || $is_known{sizes} && ( $wanted || is_node($slot) );
            $add->( $name, sv_u_of($slot), $flags & $IS_WEAK ? 1 : 0, 0 ) if !$is_opaque && $flags & B::SVf_ROK;
            return;
        }
    );
    return $type eq 'HASH' ? sort { $a->[1] cmp $b->[1] } @links : @links;
}

# What a value holds besides its elements. Each is a role, a name, a reference, whether it is weak,
# and whether it is to the very variable of that name rather than to what that refers to. A field that
# is an entry of a hash says so after that.
sub other_parts {
    my ( $node, $type ) = @_;
    my @parts = map { [ FIELD => @{$_}[ 0, 1 ], 0, 1, !!$_->[2] ] } fields_of($node);
    if ( my $tie = tie_of($node) ) {
        push @parts, [ TIE => $SIGIL{$type} // q{$}, $tie ] if $tie != $node;
    }
    elsif ( $type eq 'REF' ) {
        push @parts, [ TARGET => q{}, _target_of( 0 + $node ) ];
    }
    my ( $role, @named ) =
      $type eq 'GLOB' ? ( GLOB_SLOT => slots_of_glob($node) ) : $type eq 'CODE' ? ( CAPTURED => _held_by($node) ) : ();
    push @parts, [ $role, splice( @named, 0, 2 ), 0, $role eq 'CAPTURED' ] while @named;
    return @parts;
}

sub _held_by {
    my ($sub) = @_;
    my $cv = B::svref_2object($sub);
    if ( $cv->XSUB ) {
        my $constant = $cv->CvFLAGS & B::CVf_CONST && $cv->XSUBANY;
        return ref $constant && ref $constant ne 'B::SPECIAL' ? ( '$constant' => $constant->object_2svref ) : ();
    }
    return if is_agent_file( $cv->FILE // q{} );

    # Under any debugger a closure keeps the closure that made it.
    my $outer = $cv->CvFLAGS & B::CVf_CLONED && !( $cv->CvFLAGS & B::CVf_WEAKOUTSIDE ) && $cv->OUTSIDE;
    return captured_by($sub),
      ref $outer eq 'B::CV' && $outer->CvFLAGS & B::CVf_CLONED ? ( q{} => $outer->object_2svref ) : ();
}

# The links of the elements of an array or hash, as links_from gives them.
sub element_links {
    my ( $address, $wanted ) = @_;
    return attempt( \&_element_links, reference_to($address), $wanted );
}

# The links to the addresses that are keys of a hash, or all. Each is as other_parts gives it, but with an address.
sub links_from {
    my ( $address, $wanted ) = @_;
    my $node = reference_to($address);
    return element_links( $address, $wanted ), grep { !$wanted || $wanted->{ $_->[2] } }
      map { [ @{$_}[ 0, 1 ], 0 + $_->[2], @{$_}[ 3, 4 ] ] } attempt( \&other_parts, $node, reftype $node );
}

1;
