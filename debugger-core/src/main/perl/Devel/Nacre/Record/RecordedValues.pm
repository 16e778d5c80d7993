package Devel::Nacre::Record::RecordedValues;

# Finds what has become of the recorded values since the last step: by looking at what a statement is known to
# have written, or else by a scan of them all.
#
# First every slot that may have changed lets go of what it held, and only then is anything told. So nothing is
# read at an address that only a freed value led to.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Magic    is_special_variable
  Internals::Memory   is_unchanged packed_addresses reference_to
  Inspect::Referents  referent_at
  Heap::BlessLog      set_bless_listener
  Record::Contents    describe describe_assignment describe_marked describe_plain limit_slots mark_moved_slots
  Record::Nodes       $KEY $NODE_AT $PINNED $is_lasting %node %sharers %slot_with clear_nodes drop drop_freed mark_dirty mark_slots
  Record::Nodes       %queue %stale needs_pin pin take_dropped value_of
  Record::Watchlist   take_changed
);

# How many values that nothing recorded may be keeping alive are checked at each step. A scan finds the others.
my $MOST_LOOSE = 16;

my $UNUSUAL = B::SVs_GMG | B::SVs_SMG | B::SVs_RMG | B::SVs_OBJECT | B::SVf_READONLY | B::SVf_PROTECT | 0xf8;

my ( $waiting, $unpinned ) = @queue{qw(waiting unpinned)};
my ( @pinned, @loose, @reblessed, @assignments, $has_scanned );

# Starts afresh, with a limit on the slots.
sub clear_values {
    my ( $most_slots, $lasts ) = @_;
    clear_nodes($lasts);
    limit_slots($most_slots);
    @pinned      = @loose = @reblessed = @assignments = ();
    $has_scanned = 0;
    set_bless_listener( \&_on_bless, $lasts );
    return;
}

# Returns the node of a value with one more pin. A scalar has none if perl makes up its value on each reading,
# or shares it between all who use it.
sub pin_value {
    my ($reference) = @_;
    if ( !$node{ 0 + $reference } ) {
        my $sv = B::svref_2object($reference);
        return if ref $sv eq 'B::SPECIAL' || ref $sv eq 'B::PVLV' || is_special_variable($reference);
    }
    return pin( $reference, 0 );
}

# The same for variables at some addresses: undef for 0, and 0 for one that has no node.
sub pin_variables {
    my @addresses = @_;
    my @nodes;
    for my $address (@addresses) {
        my $node = $node{$address};
        if ( !$node && $address && !( B::SV::FLAGS( \$address ) & $UNUSUAL ) ) {
            push @{$waiting}, $node = $node{$address} = { address => $address, pins => 1 };
        }
        elsif ( $node && $node->{pins} && ( $node->{reference} || !exists $node->{reference} ) ) { $node->{pins}++ }
        elsif ($address) { $node = pin_value( reference_to($address) ) // 0 }
        push @nodes, $node;
    }
    return @nodes;
}

# Has a value recorded from now on. Returns its address, or 0 if it has no node.
sub record_value {
    my ($reference) = @_;
    push @pinned, pin_value($reference) // return 0;
    return 0 + $reference;
}

# Has the value that this JSON refers to recorded too, and returns the JSON.
sub record_target {
    my ($json) = @_;
    push @pinned, pin( referent_at($1), 0 ) if $json =~ /"target":[{]"id":(\d+)/;
    return $json;
}

# The nodes of the values recorded since the last call. The caller holds them, until it unpins them.
sub take_pins { return [ splice @pinned ] }

# Looks at all that is watched, once in a step. What is neither a node nor a slot has an "on_change", which is called with it.
sub scan_values {
    return if $has_scanned++ || !$is_lasting;
    my @changed = ( take_changed(), values %stale );
    for my $changed (@changed) {
        my ( $address, $key ) = @{ $changed->{slot} // [] };
        if    ($address) { mark_slots( $node{$address}, $key ) if $node{$address} && $node{$address}{is_simple} }
        elsif ( $changed->{on_change} ) { $changed->{on_change}->($changed) }
        elsif ( !$changed->{is_gone} )  { _mark_changed( $changed, 1 ) }
    }
    return;
}

sub _mark_changed {
    my ( $node, $is_scanning ) = @_;
    return drop_freed($node) if exists $node->{reference} && !$node->{reference};
    my $reference = $node->{is_large} && $node->{is_simple} && value_of($node);
    return $reference && mark_moved_slots( $node, $reference, $is_scanning ) ? () : mark_dirty($node);
}

# Takes the addresses of whole values that may have been written, and slots that may have come or gone.
sub note_writes {
    my ( $addresses, $slots ) = @_;
    for my $address ( @{$addresses} ) {
        if ( my $slot = $slot_with{$address} ) {
            my $node = $node{ $slot->[$NODE_AT] };
            if    ( !$node->{is_simple} ) { mark_dirty($node) }
            elsif ( $slot->[$PINNED] )    { mark_slots( $node, $slot->[$KEY] ) }
            else {
                push @assignments, describe_assignment( $node, $slot ) // do { mark_slots( $node, $slot->[$KEY] ); () }
            }
        }
        if ( $sharers{$address} ) { mark_dirty( $node{$_} // next ) for keys %{ $sharers{$address} } }
        my $node = $node{$address} or next;
        $node->{is_simple} ? $node->{is_large} ? scan_values() : _check($node) : mark_dirty($node);
    }
    return @{$slots} ? _note_slots($slots) : ();
}

sub _note_slots {
    my ($slots) = @_;
    my ( @arrays, %times_resized );
    for my $slot ( @{$slots} ) {
        my ( $node, $key ) = ( $node{ $slot->[0] } // (next), $slot->[1] );
        if ( !$node->{is_simple} ) {
            mark_dirty($node);
        }
        elsif ( $slot->[2] && ( $node->{has_undefined} || !$node->{is_array} ) ) {
            next if !$node->{has_undefined} && $node->{reference} && %{ $node->{reference} } == $node->{slot_count} - 1;
            $node->{is_large} ? scan_values() : _check($node);
        }
        elsif ( $node->{is_array} && !$slot->[2] && !defined $key && $times_resized{ $slot->[0] }++ ) {

            # An element that one statement has taken is freed at its end, and the next may add one at the same address.
            $node->{is_large} ? scan_values() : mark_dirty($node);
        }
        elsif ( $node->{is_array} ) {
            next
              if $slot->[2]
              && $node->{slot_count} <= $node->{room}
              && value_of($node)
              && packed_addresses( $node->{address} ) eq $node->{elements};
            mark_slots( $node, defined $key ? $node->{base} + $key : () );
            push @arrays, $node;
        }
        else {
            $node->{is_unwatched} = 1;
            mark_slots( $node, $key );
        }
    }
    for my $node ( grep { $_->{is_simple} } @arrays ) {
        my $array = value_of($node);
        mark_dirty($node) if !$array || !mark_moved_slots( $node, $array );
    }
    return;
}

# An array may have been freed and made again just as it was, and so may the arrays in it.
sub _check {
    my @nodes = @_;
    while ( my $node = pop @nodes ) {
        if ( !$node->{fingerprint} || $node->{is_gone} ) {
            next;
        }
        if ( !is_unchanged( $node->{fingerprint} ) ) {
            $node->{is_large} && $node->{is_simple} ? _mark_changed($node) : mark_dirty($node);
        }
        elsif ( !$node->{is_large} ) {
            my @held = grep { $_ && $_->{pins} == 1 } map { $_->[$PINNED] } values %{ $node->{slots} // {} };
            drop_freed($_) for grep { exists $_->{reference} && !$_->{reference} } @held;
            push @nodes, grep { $_->{is_array} } @held;
        }
    }
    return;
}

# What has lost its last pin may have been freed, or cleared at the end of its scope. Returns those that need one.
sub _settle {
    my @doubtful;
    while ( my $node = shift @{$unpinned} ) {
        next if $node->{is_gone};
        if ( !$node->{is_array} && !exists $node->{reference} ) {
            push @doubtful, $node;
            mark_dirty($node);
            scan_values() if $node->{is_weakly_held};
            next;
        }
        my $needs_pin = needs_pin($node);
        push @{ $needs_pin ? \@doubtful : \@loose }, $node;
        if    ( !value_of($node) )                           { _drop_freed($node) }
        elsif ( !$node->{is_weakly_held} || !$node->{pins} ) { _check($node) }
        scan_values() if $needs_pin && $node->{is_weakly_held};
    }
    return @doubtful;
}

# Perl has cleared the weak references to it, wherever they are.
sub _drop_freed {
    my ($node) = @_;
    drop_freed($node);
    return $node->{is_weakly_held} ? scan_values() : ();
}

# Call it before anything is pinned in a step.
sub note_freed {
    return if !@reblessed && !@loose;
    while ( my ( $address, $is_new ) = splice @reblessed, 0, 2 ) {
        my $node = $node{$address} or next;
        $is_new ? _drop_freed($node) : mark_dirty($node);
    }
    splice @loose, 0, -$MOST_LOOSE if @loose > $MOST_LOOSE;
    @loose = grep { !$_->{is_gone} && ( !$_->{pins} || $_->{is_weakly_held} ) } @loose;
    _drop_freed($_) for grep { !$_->{reference} && !value_of($_) } @loose;
    return;
}

# Ends a step, and returns the members of a snapshot that tell of values. It takes the JSON of objects that were
# destroyed without having been recorded. Nothing says that a bare value with no pin is still there.
sub take_changes {
    my @destroyed = @_;
    my $json      = @assignments ? ',"assignments":[' . join( q{,}, splice @assignments ) . ']' : q{};
    return $json . take_dropped(@destroyed) if !@{$waiting} && !@{$unpinned} && !$has_scanned;
    my ( %told, @doubtful );
    while ( @{$waiting} || @{$unpinned} || @doubtful ) {
        @{$unpinned} = () if !$is_lasting;
        push @doubtful, _settle() if @{$unpinned};
        while ( my $node = shift @{$waiting} ) {
            next if $node->{is_gone} || $node->{fingerprint} && !$node->{untold};
            my $is_bare_scalar = !$node->{is_array} && !exists $node->{reference};
            next if !$node->{pins} && ( $is_bare_scalar || needs_pin($node) );
            my ( $member, $text ) = $is_bare_scalar ? describe_plain( $node, $has_scanned ) : ();
            ( $member, $text ) = _tell($node) if !$member;
            $told{$member} .= ",$text" if $text;
        }
        next if @{$unpinned};
        drop($_) for grep { !$_->{pins} && !exists $_->{reference} } splice @doubtful;
    }
    $json .= qq(,"$_":[) . substr( $told{$_}, 1 ) . ']' for keys %told;
    $has_scanned = 0;
    return $json . take_dropped(@destroyed);
}

sub _tell {
    my ($node) = @_;
    my $reference = value_of($node);
    if ( !$reference ) {
        _drop_freed($node);
        return;
    }
    return ( contents => describe( $node, $reference ) ) if !$node->{fingerprint};
    my $patch = describe_marked( $node, $reference, $has_scanned );
    mark_dirty($node) if !$patch;
    return ( patches => $patch );
}

# An array that is blessed for the first time is not the object that was at its address.
sub _on_bless {
    my ( $object, $before ) = @_;
    my $node = $node{ 0 + $object } or return;
    push @reblessed, $node->{address}, $node->{is_array} && $node->{object} && !defined $before;
    return;
}

1;
