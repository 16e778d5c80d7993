package Devel::Nacre::Record::Contents;

# Tells what is in a node: all of it, or for an ordinary array or hash only some slots. It adds these to a node:
#   is_simple  whether it is such an array or hash
#   is_large   whether it has so many slots that each is watched by itself
#   room       how many slots it may have
#   elements   the packed addresses of an array's, and "base", the position of the first
#   is_unwatched  whether a large one has changed in more than the values of its scalars
#   has_undefined whether a slot has had no value, and so may be vivified
#   keyed_by   the addresses among a hash's keys

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Hashes       keys_of
  Internals::Layout       %flag %is_known %size
  Internals::Magic        length_of tie_of
  Internals::Memory       element_of entry_of packed_addresses
  Internals::Native       blessed reftype weaken
  Internals::Pads         captured_by
  Internals::SigHooks     %real_sig
  Internals::Types        $SVt_PVAV %IS_PLAIN_SCALAR
  Internals::WeakRefs     can_weaken
  Transport::Json         json_string
  Transport::Target       %setting
  Inspect::ObjectPad      pad_fields
  Inspect::Referents      referent_at
  Inspect::Slots          parts_of
  Inspect::Sources        is_library
  Inspect::Values         referent_json scalar_json variable_json
  Record::ChangeDetector  $ALWAYS_CHANGED fingerprint_of fingerprint_of_entry fingerprint_of_table
  Record::Nodes           $SCALAR_AT $WATCHED $is_lasting $slots_used %node %stale add_slot count_slots
  Record::Nodes           $KEY make_stale mark_dirty mark_slots pin
  Record::Watchlist       watch
);

my $WORD       = $size{pointer};
my $SLOTS_EACH = 1000;
my $FEW_SLOTS  = 32;

# Of a list of records that a stop has no room for, it keeps the start in depth.
my $LONG_LIST        = 100;
my $RECORDS_AT_START = 25;
my $ROK_OR_MAGIC     = B::SVf_ROK | B::SVs_GMG;

my $MAGIC = B::SVs_GMG | B::SVs_SMG | B::SVs_RMG;
my $KIND =
  B::SVf_IOK | B::SVf_NOK | B::SVf_POK | B::SVf_ROK | B::SVf_UTF8 | B::SVf_READONLY | B::SVf_PROTECT | $MAGIC | 0xf8;
my $NOT_PLAIN     = $MAGIC | B::SVs_OBJECT | 0xf8;
my $PRIVATE_KINDS = B::SVp_IOK | B::SVp_NOK | B::SVp_POK;
my $WEAK          = $flag{SVprv_WEAKREF};
my $DEFINED       = B::SVf_IOK | B::SVf_NOK | B::SVf_POK | B::SVf_ROK;
my $SHORT         = 200;
my $ADDRESS_KEY   = qr/\A(\d{6,})\z|[(]0x(\w+)[)]\z/;

my $most_slots;

sub limit_slots {
    ($most_slots) = @_;
    return;
}

# Through a symbol table or a library's closures, all of perl could be reached.
sub _is_left_out {
    my ( $reference, $type ) = @_;
    return is_library( B::svref_2object($reference)->FILE // q{} ) if $type eq 'CODE';
    return 0                                                       if $type ne 'HASH';
    return !$setting{RECORD_ENVIRONMENT}                           if $reference == \%ENV;
    return $reference == \%real_sig || defined B::svref_2object($reference)->NAME;
}

# Returns the JSON of a slot's value, and the node that it pins. Most are integers or short ASCII strings.
sub _value {
    my ( $node, $part, $is_element ) = @_;
    return $part // '{"kind":"EMPTY_SLOT"}' if !ref $part;
    my $flags = B::SV::FLAGS( \( 0 + $part ) ) & $KIND;
    $node->{has_undefined} = 1 if $is_element && !( $flags & $DEFINED );
    if ( $flags == B::SVf_IOK || $flags == B::SVf_POK && length ${$part} <= $SHORT ) {
        my $text = ${$part};
        return qq({"kind":"NUMBER","text":"$text"}) if $flags == B::SVf_IOK;
        return qq({"kind":"STRING","text":"$text"}) if !( $text =~ tr/\x20\x21\x23-\x5b\x5d-\x7e//c );
    }
    my $value = $is_element ? scalar_json($part) : variable_json($part);
    return $value if $value !~ /"target":[{]"id":(\d+)/ || !$node{$1} && $slots_used > 2 * $most_slots;
    my $pinned = pin( referent_at($1), $node->{depth} + 1 );
    $pinned->{is_weakly_held} = 1 if $flags & B::SVf_ROK && B::SV::FLAGS( \( 0 + $part ) ) & $WEAK;
    return ( $value, $pinned );
}

sub _size_of {
    my ($reference) = @_;
    my $type = reftype $reference;
    return 0 if $type ne 'ARRAY' && $type ne 'HASH' || tie_of($reference);
    return $type eq 'ARRAY' ? length_of($reference) : scalar %{$reference};
}

# The first record of a list stands for the size of each.
sub _slots_wanted {
    my ($reference) = @_;
    my $length = !$is_lasting && _size_of($reference);
    return $SLOTS_EACH if $length <= $LONG_LIST;
    my ( undef, undef, undef, $first ) = parts_of( $reference, 0, 1, 0 );
    return $SLOTS_EACH if !ref $first || ( B::SV::FLAGS( \( 0 + $first ) ) & $ROK_OR_MAGIC ) != B::SVf_ROK;
    return $length * ( 2 + _size_of( ${$first} ) ) > $most_slots ? $RECORDS_AT_START : $SLOTS_EACH;
}

sub _is_ordinary {
    my ($reference) = @_;
    my $flags = B::SV::FLAGS( \( 0 + $reference ) );
    return 0 if $flags & $MAGIC || !$is_known{bodies};
    return ( $flags & 0xff ) == $SVt_PVAV ? $flags & $flag{SVpav_REAL} : ( $flags & 0xff ) == $SVt_PVAV + 1;
}

# The JSON of a nacre.protocol.data.Contents.
sub describe {
    my ( $node, $reference ) = @_;
    my $type = reftype $reference;
    return _describe_bare_sub($node)
      if $type eq 'CODE' && !$is_lasting && !defined blessed($reference) && !( () = captured_by($reference) );
    weaken( $node->{reference} = $reference ) if !$node->{reference} && can_weaken($reference);
    count_slots( $node, 0 );
    my $is_out = !$IS_PLAIN_SCALAR{$type}
      && ( _is_left_out( $reference, $type ) || $slots_used > $most_slots * ( $node->{depth} > 1 ? 1 : 2 ) );
    my $room = $is_out ? 0 : _slots_wanted($reference);
    my ( $total, @parts ) = parts_of( $reference, 0, $room, 1 );
    my $referent = referent_json($reference);
    $node->{object} = defined blessed($reference) && $type ne 'REGEXP' && $type ne 'IO' && $referent;
    my @slots = $is_lasting ? _keep_slots( $node, $reference, $room, \@parts ) : _passing_slots( $node, \@parts );
    count_slots( $node, 1 + @slots );
    return qq({"referent":$referent,"total":$total,"slots":[) . join( q{,}, @slots ) . ']}';
}

# The members of a nacre.protocol.data.StepSnapshot.Assignment for an integer or a short ASCII string.
sub _short_value {
    my ( $address, $kind ) = @_;
    my $scalar = B::SV::object_2svref( \$address );
    return if $kind == B::SVf_POK && length ${$scalar} > $SHORT;
    my $text = ${$scalar};
    return qq("kind":"NUMBER","text":"$text") if $kind == B::SVf_IOK;
    return $text =~ tr/\x20\x21\x23-\x5b\x5d-\x7e//c ? () : qq("kind":"STRING","text":"$text");
}

# Tells an ordinary bare scalar, and returns the member of a snapshot that it goes in and its JSON. Nothing for any other value.
# After a scan a node is likely to meet another, and so is given a fingerprint at once.
sub describe_plain {
    my ( $node, $is_scanning ) = @_;
    my $address = $node->{address};
    my $flags   = B::SV::FLAGS( \$address );
    return if $flags & $NOT_PLAIN;
    my $kind = $flags & $KIND;
    my ( $short, $target );
    if ( $kind == B::SVf_IOK || $kind == B::SVf_POK ) {
        $short = _short_value( $address, $kind );
    }
    elsif ( $kind == B::SVf_ROK && !( $flags & $WEAK ) ) {
        $target = $node{ 0 + ${ B::SV::object_2svref( \$address ) } };
        if ( $target && $target->{reference} && $target->{fingerprint} ) {
            $short = qq("kind":"REFERENCE","to":$target->{address});
            $target->{pins}++;
        }
    }
    elsif ( !$kind ) {
        $short = '"kind":"UNDEF"' if !( $flags & $PRIVATE_KINDS );
    }
    ( my $value, $target ) = _value( $node, B::SV::object_2svref( \$address ) ) if !$short;
    ( $node->{target} = $target )->{holder} = $address if $target;
    $slots_used += $node->{slot_count} = 2 if !$node->{slot_count};
    if ($is_scanning) { _take_fingerprint( $node, B::SV::object_2svref( \$address ) ) }
    else              { ( $stale{$address} = $node )->{fingerprint} = $ALWAYS_CHANGED }
    return ( scalars => qq({"id":$address,$short}) ) if $short;
    my $type = $flags & B::SVf_ROK ? 'REF' : 'SCALAR';
    return ( contents =>
          qq({"referent":{"id":$address,"type":"$type"},"total":1,"slots":[{"role":"TARGET","name":"","value":$value}]})
    );
}

# The JSON of an assignment to a slot of a simple node that held no reference, if it now has a short value.
sub describe_assignment {
    my ( $node, $slot ) = @_;
    my $address = $slot->[$SCALAR_AT];
    my $kind    = B::SV::FLAGS( \$address ) & $KIND;
    return if $kind != B::SVf_IOK && $kind != B::SVf_POK;
    my $short = _short_value( $address, $kind ) or return;
    my $name  = $node->{is_array} ? $slot->[$KEY] - $node->{base} : $slot->[$KEY];
    $name = $name =~ tr/\x20\x21\x23-\x5b\x5d-\x7e//c ? json_string($name) : qq("$name");
    my $watched = $slot->[$WATCHED];
    if    ( !$watched ) { make_stale($node) if !$stale{ $node->{address} } }
    elsif ( $watched->{fingerprint} != $ALWAYS_CHANGED ) {
        $watched->{fingerprint} = $ALWAYS_CHANGED;
        watch($watched);
    }
    return qq({"id":$node->{address},"name":$name,$short});
}

# Most of what a stop tells is the subs of the user's packages, and few of them hold anything.
sub _describe_bare_sub {
    my ($node) = @_;
    count_slots( $node, $node->{fingerprint} = 1 );
    return '{"referent":' . referent_json( $node->{reference} ) . ',"total":0,"slots":[]}';
}

sub _slot_json {
    my ( $role, $name, $value ) = @_;
    return qq({"role":"$role","name":) . ( $role eq 'INDEX' ? qq("$name") : json_string($name) ) . qq(,"value":$value});
}

sub _passing_slots {
    my ( $node, $parts ) = @_;
    my @slots;
    while ( my ( $role, $name, $part ) = splice @{$parts}, 0, 3 ) {
        push @slots, _slot_json( $role, $name, ( _value( $node, $part, $role eq 'KEY' || $role eq 'INDEX' ) )[0] );
    }
    $node->{fingerprint} = 1;
    return @slots;
}

sub _keep_slots {
    my ( $node, $reference, $room, $parts ) = @_;
    my ( @slots, @scalars, @keyed_by, $has_others );
    while ( my ( $role, $name, $part ) = splice @{$parts}, 0, 3 ) {
        my $is_element = $role eq 'KEY' || $role eq 'INDEX';
        my ( $value, $pinned ) = _value( $node, $part, $is_element );
        push @slots,    _slot_json( $role, $name, $value );
        push @keyed_by, $1 // hex $2 if $role eq 'KEY' && $name =~ $ADDRESS_KEY;
        my $scalar = _scalar_of( $reference, $role, $name, $part );
        my $slot   = add_slot( $node, $is_element ? $name : "\0$role $name", 0 + $scalar, $pinned, $is_element );
        push @scalars, [ $slot, $scalar ] if $scalar;
        $has_others ||= !$is_element;
    }
    my $is_simple = !$has_others && _is_ordinary($reference) && !( $node->{object} && pad_fields($reference) );
    my $is_large  = $is_simple   && @slots > $FEW_SLOTS;
    @{$node}{qw(is_simple is_large room class)} = ( $is_simple, $is_large, $room, blessed($reference) );
    @{$node}{qw(base shift elements)}           = ( 0, 0, packed_addresses( $node->{address}, $room ) )
      if $is_simple && $node->{is_array};
    _watch_slot( $reference, @{$_}, 1 ) for $is_large ? splice @scalars : ();
    _take_fingerprint( $node, $reference, map { $_->[1] } @scalars );
    $node->{keyed_by} //= {}            if @keyed_by;
    _note_keyed_by( $node, \@keyed_by ) if $node->{keyed_by};
    return @slots;
}

# A hole that was passed to a sub has an element in it, which comes to exist when it is assigned to.
sub _scalar_of {
    my ( $reference, $role, $name, $part ) = @_;
    return $role ne 'TIE' && $part != $reference && $part if ref $part;
    my $element = !defined $part && $role eq 'INDEX' && element_of( $reference, $name );
    return $element != \undef && $element;
}

# With the weak reference, which tells a value from a twin that was made in its place.
sub _take_fingerprint {
    my ( $node, $reference, @scalars ) = @_;
    delete $stale{ $node->{address} };
    my $take = $node->{is_large} || ( $node->{room} // 1 ) == 0 ? \&fingerprint_of_table : \&fingerprint_of;
    $node->{fingerprint} = $take->( $reference, @scalars, $node->{reference} ? \$node->{reference} : () );
    return watch($node);
}

sub _watch_slot {
    my ( $holder, $slot, $scalar, $is_scanning ) = @_;
    my $fingerprint =
        !$is_scanning               ? $ALWAYS_CHANGED
      : reftype($holder) eq 'ARRAY' ? fingerprint_of($scalar)
      :                               fingerprint_of_entry( $holder, $slot->[$KEY], $scalar );
    return watch( $slot->[$WATCHED] = { slot => [ @{$slot}[ 0, 1 ] ], fingerprint => $fingerprint } );
}

# An inside-out object gains and loses fields with no change to its own memory.
sub _note_keyed_by {
    my ( $table, $addresses ) = @_;
    my %now = map { $_ => 1 } @{$addresses};
    my $old = $table->{keyed_by};
    $table->{keyed_by} = \%now;
    return _mark_objects( ( grep { !$old->{$_} } keys %now ), grep { !$now{$_} } keys %{$old} );
}

sub _note_key {
    my ( $table, $address, $is_there ) = @_;
    return if !$is_there == !$table->{keyed_by}{$address};
    if ($is_there) { $table->{keyed_by}{$address} = 1 }
    else           { delete $table->{keyed_by}{$address} }
    return _mark_objects($address);
}

sub _mark_objects {
    my @addresses = @_;
    mark_dirty($_) for grep { $_->{object} } map { $node{$_} // () } @addresses;
    return;
}

# Marks the slots of a simple node that have gone or got another scalar, and those that an array has gained. False if it is no
# longer simple. A scan finds those of a large hash by itself.
sub mark_moved_slots {
    my ( $node, $reference, $is_scanning ) = @_;
    return 0 if !_is_ordinary($reference) || blessed($reference) ne $node->{class};
    $node->{is_unwatched} = 1;
    return _mark_moved_elements($node) if $node->{is_array};
    my $slots = $is_scanning ? {} : $node->{slots} // {};
    mark_slots( $node,
        grep { !exists $reference->{$_} || \( ( $reference->{$_} )[0] ) != $slots->{$_}[$SCALAR_AT] } keys %{$slots} );
    return 1;
}

# The keys that were marked, and any others that a hash has gained while there is room for them.
sub _untold_keys {
    my ( $node,   $reference ) = @_;
    my ( $untold, $slots )     = ( delete $node->{untold}, $node->{slots} );
    return keys %{$untold} if $node->{is_array};
    my $known = %{$slots} + grep { exists $reference->{$_} } keys %{$untold};
    @{$untold}{ grep { !$slots->{$_} } keys_of( $reference, $node->{room} ) } = ()
      if $known < $node->{room} && $known < %{$reference};
    return keys %{$untold};
}

# Elements keep their positions when others are taken from the front or put there.
sub _mark_moved_elements {
    my ($node) = @_;
    my ( $old, $new ) = ( $node->{elements}, packed_addresses( $node->{address}, $node->{room} ) );
    my $shift = length $old && length $new ? _offset_in( $old, $new ) || -_offset_in( $new, $old ) : 0;
    my @moved = map { $node->{base} + $_ } 0 .. $shift - 1;
    $node->{base}  += $shift;
    $node->{shift} += $shift;
    $node->{elements} = $new;
    $old = $shift >= 0 ? substr $old, $shift * $WORD : ( "\xff" x ( -$shift * $WORD ) ) . $old;
    ${ length $old < length $new ? \$old : \$new } .= "\xff" x abs( length($old) - length $new );
    my $difference = $old ^ $new;

    while ( $difference =~ /[^\0]/g ) {
        my $index = int( $-[0] / $WORD );
        push @moved, $node->{base} + $index;
        pos($difference) = ( $index + 1 ) * $WORD;
    }
    mark_slots( $node, @moved );
    return 1;
}

# The index in one list of the first element of another, or 0.
sub _offset_in {
    my ( $list, $other ) = @_;
    my $first = substr $other, 0, $WORD;
    my $at    = $first =~ tr/\0//c ? index $list, $first : 0;
    return $at > 0 && $at % $WORD == 0 ? $at / $WORD : 0;
}

# The JSON of a nacre.protocol.data.StepSnapshot.Patch, with the slots that were marked. Nothing if it takes
# a whole description.
sub describe_marked {
    my ( $node, $reference, $is_scanning ) = @_;
    return if !_is_ordinary($reference);
    my ( $is_array, $room, $base ) = @{$node}{qw(is_array room base)};
    my $total = $is_array ? @{$reference} : %{$reference};
    my ( $slots, @told, @removed ) = $node->{slots} //= {};
    return if !$node->{is_large} && $total > 2 * $FEW_SLOTS && $room;
    for my $key ( _untold_keys( $node, $reference ) ) {
        my $name     = $is_array ? $key - $base : $key;
        my $is_there = $is_array ? $name >= 0 && $name < $total && $name < $room : exists $reference->{$key};
        _note_key( $node, $1 // hex $2, $is_there ) if !$is_array && length $key > 5 && $key =~ $ADDRESS_KEY;
        if ( !$is_there || keys %{$slots} >= $room ) {
            push @removed, json_string($name);
            next;
        }
        my $part =
            !$is_array                 ? entry_of( $reference, $key )
          : exists $reference->[$name] ? element_of( $reference, $name )
          :                              undef;
        my ( $value, $pinned ) = _value( $node, $part, 1 );
        my $scalar = $part // _scalar_of( $reference, INDEX => $name, undef );
        my $slot   = add_slot( $node, $key, 0 + $scalar, $pinned, 1 );
        _watch_slot( $reference, $slot, $scalar, $is_scanning ) if $scalar && $node->{is_large};
        push @told, _slot_json( $is_array ? 'INDEX' : 'KEY', $name, $value );
    }
    return if !$node->{is_simple};
    my $count = 1 + keys %{$slots};
    if ( $is_scanning && $node->{is_large} ) {
        _take_fingerprint( $node, $reference ) if $node->{is_unwatched};
    }
    elsif ( !$node->{is_large} || $node->{is_unwatched} ) {
        make_stale($node);
    }
    delete $node->{is_unwatched};
    count_slots( $node, $count ) if $count != $node->{slot_count};
    my $referent = referent_json($reference);
    $node->{object} &&= $referent;
    return
        qq({"contents":{"referent":$referent,"total":$total,"slots":[)
      . join( q{,}, @told ) . ']}'
      . ( @removed       ? ',"removed":[' . join( q{,}, @removed ) . ']' : q{} )
      . ( $node->{shift} ? ',"shift":' . delete $node->{shift}           : q{} ) . '}';
}

1;
