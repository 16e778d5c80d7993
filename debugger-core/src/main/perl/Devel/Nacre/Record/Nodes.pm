package Devel::Nacre::Record::Nodes;

# The values that a recording has been told of, and which of them hold which. Each is a node:
#   reference    weak, so that the value lives no longer for being recorded; none for an array or a bare scalar
#   pins         how many frames, packages and slots are known to hold it
#   slots        by key or position, each an array of the node's address, that key, the address of the
#                slot's scalar, the node that it pins, and what watches that scalar if the node does not
#   fingerprint  that of its memory when it was last told; none while it waits to be told in full
#   object       the JSON of its referent, when it is blessed
#   target       in place of those, the node that an ordinary bare scalar pins
#   holder       the address of a node that leads to it, and the key of the slot
#   is_weakly_held  whether a weak reference does
#   packages     by name, those that have it as a variable
#
# A bare scalar or array is one that is not blessed. A weak reference to one would change the program
# (see WeakRefs), so it is known by its address, which is trusted only while something pins it. A
# blessed array is known by its address too, and needs no pin: its head says whether it is there.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory       is_alive is_half_untied reference_to
  Internals::Native       blessed reftype weaken
  Internals::Types        $SVt_PVAV %IS_SCALAR
  Internals::WeakRefs     array_object_at can_weaken
  Record::ChangeDetector  $ALWAYS_CHANGED
  Record::Watchlist       clear_watchlist unwatch
);

our ( $NODE_AT, $KEY, $SCALAR_AT, $PINNED, $WATCHED ) = ( 0 .. 4 );

# By address: the node of a value, the slot of an array or hash that has a scalar, and any other nodes that have it.
our ( %node, %slot_with, %sharers );

# Values that are kept for one snapshot only get strong references, and no pins or slots.
our $is_lasting;
our $slots_used;

# By address, the nodes that were told without a fingerprint being taken. A scan tells them again.
our %stale;

# By name, the packages of the variables that have been dropped. "local" in a loop frees one and makes another at its address.
our %lost_from;

# The nodes that wait to be told, and those that have lost a pin that mattered.
our %queue = ( waiting => \my @waiting, unpinned => \my @unpinned );

my ( @freed, @destroyed );

# Frames and packages still have their pins, which must not keep a value alive.
sub clear_nodes {
    ($is_lasting) = @_;
    clear_watchlist();
    delete @{$_}{qw(slots spans target reference)} for values %node;
    %node       = %slot_with = %sharers = %stale = %lost_from = @waiting = @unpinned = @freed = @destroyed = ();
    $slots_used = 0;
    return;
}

sub count_slots {
    my ( $node, $count ) = @_;
    $slots_used += $count - $node->{slot_count};
    $node->{slot_count} = $count;
    return;
}

sub is_bare {
    my ($reference) = @_;
    return !can_weaken($reference) && !defined blessed($reference);
}

# Returns the node of a value, with one more pin.
sub pin {
    my ( $reference, $depth ) = @_;
    my $node = $node{ 0 + $reference };

    # Perl may have made another value where one was.
    drop($node) if $node && !$node->{reference} && ( exists $node->{reference} || !_is_same( $node, $reference ) );
    $node = _new_node( $reference, $depth ) if !$node || $node->{is_gone};
    push @waiting, $node if !$node->{pins}++ && ( !$node->{fingerprint} || $node->{untold} );
    return $node;
}

sub unpin {    ## no critic (RequireArgUnpacking)
    for my $node (@_) {
        push @unpinned, $node if $node && ( !--$node->{pins} || $node->{is_weakly_held} );
    }
    return;
}

sub _new_node {
    my ( $reference, $depth ) = @_;
    my $node = $node{ 0 + $reference } = { address => 0 + $reference, depth => $depth };
    if    ( !$is_lasting )                   { $node->{reference} = $reference }
    elsif ( reftype($reference) eq 'ARRAY' ) { $node->{is_array} = 1 }
    elsif ( can_weaken($reference) )         { weaken( $node->{reference} = $reference ) }
    return $node;
}

sub _is_same {
    my ( $node, $reference ) = @_;
    my $type = reftype $reference;
    return $IS_SCALAR{$type} if !$node->{is_array};
    return $type eq 'ARRAY' && ( !$node->{object} || defined blessed($reference) );
}

# The value of a node, if it may still be there.
sub value_of {
    my ($node) = @_;
    my $address = $node->{address};
    return                           if !is_alive($address) || is_half_untied($address);
    return $node->{reference}        if exists $node->{reference};
    return array_object_at($address) if $node->{is_array} && $node->{object};

  # The head of a freed array may be alive only as a temporary of this very check, and a reference to that would dangle.
    return if $node->{is_array} && ( B::SV::FLAGS( \$address ) & 0xff ) != $SVt_PVAV;
    my $reference = reference_to($address);
    return _is_same( $node, $reference ) ? $reference : undef;
}

sub needs_pin {
    my ($node) = @_;
    return !exists $node->{reference} && !( $node->{is_array} && $node->{object} );
}

# Adds a slot. Its scalar is none for a hole, and for the value of the node itself.
sub add_slot {
    my ( $node, $key, $scalar, $pinned, $is_element ) = @_;
    my $slot = $node->{slots}{$key} = [ $node->{address}, $key, $scalar, $pinned ];
    $pinned->{holder} = "$node->{address} $key" if $pinned;
    return $slot if !$scalar;
    my $other = $is_element ? $slot_with{$scalar} : $slot;
    $sharers{$scalar}{ $other->[$NODE_AT] } = 1     if $other;
    $slot_with{$scalar}                     = $slot if $is_element;
    return $slot;
}

sub remove_slot {
    my ( $node, $key ) = @_;
    my $slot = delete $node->{slots}{$key} or return;
    my ( undef, undef, $scalar, $pinned, $watched ) = @{$slot};
    unpin($pinned)             if $pinned;
    unwatch($watched)          if $watched;
    return                     if !$scalar;
    delete $slot_with{$scalar} if $slot_with{$scalar} == $slot;
    my $sharers = $sharers{$scalar} or return;
    delete $sharers->{ $node->{address} };
    delete $sharers{$scalar} if !%{$sharers};
    return;
}

sub _empty {
    my ($node) = @_;
    remove_slot( $node, $_ ) for $node->{slots} ? keys %{ $node->{slots} } : ();
    unpin( delete $node->{target} ) if $node->{target};
    unwatch($node)                  if delete $node->{fingerprint} && !delete $stale{ $node->{address} };
    delete @{$node}{qw(untold is_simple)};
    return;
}

sub make_stale {
    my ($node) = @_;
    unwatch($node);
    $node->{fingerprint} = $ALWAYS_CHANGED;
    $stale{ $node->{address} } = $node;
    return;
}

# Has a node told again in full. Until then it holds nothing.
sub mark_dirty {
    my ($node) = @_;
    return if !$node->{fingerprint};
    _empty($node);
    push @waiting, $node;
    return;
}

# Has some slots of a node told again, or none but its referent.
sub mark_slots {
    my ( $node, @keys ) = @_;
    push @waiting, $node if !$node->{untold};
    @{ $node->{untold} //= {} }{@keys} = ();
    remove_slot( $node, $_ ) for @keys;
    return;
}

sub drop {
    my ($node) = @_;
    return if $node->{is_gone}++;
    delete $node{ $node->{address} };
    _empty($node) if $node->{fingerprint};
    $slots_used -= $node->{slot_count};
    @lost_from{ keys %{ $node->{packages} } } = () if $node->{packages};
    push @freed,     $node->{address};
    push @destroyed, $node->{object} || ();
    return;
}

# Another value that looks the same may have taken the place of one that was freed.
sub drop_freed {
    my ($node) = @_;
    drop($node);
    my ( $address, $key ) = split / /, $node->{holder} // (return), 2;
    my $holder = $node{$address} or return;
    my $slot   = $holder->{slots} && $holder->{slots}{$key};
    return if ( $slot ? $slot->[$PINNED] : $holder->{target} ) != $node;
    return $holder->{is_simple} ? mark_slots( $holder, $key ) : mark_dirty($holder);
}

# The members of a snapshot that tell of the values that were dropped. It takes other objects that were destroyed.
sub take_dropped {
    my @others = @_;
    return q{} if !@freed && !@others;
    push @others, splice @destroyed;
    return
        ',"freed":['
      . join( q{,}, splice @freed ) . ']'
      . ( @others ? ',"destroyed":[' . join( q{,}, @others ) . ']' : q{} );
}

1;
