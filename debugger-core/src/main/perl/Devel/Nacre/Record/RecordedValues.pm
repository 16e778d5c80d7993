package Devel::Nacre::Record::RecordedValues;

# The values that a recording has been told of, and what has become of them since. Each is a node:
#   reference    weak, so that the value lives no longer for being recorded; none for an array or a bare scalar
#   pins         for those, how many frames, packages and other nodes are known to hold it
#   pinned       the arrays and bare scalars that it holds
#   fingerprint  that of its memory when it was last described
#   slot_count   how many slots it had
#   object       the JSON of its referent, when it is blessed
#   holder       the address of a node that leads to it
#
# A bare scalar or array is one that is not blessed. A weak reference to one would change the program
# (see WeakRefs), so it is known by its address, which is trusted only while something pins it. A
# blessed array is known by its address too, and needs no pin: its head says whether it is there.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Magic        length_of tie_of
  Internals::Memory       element_of is_alive is_half_untied is_unchanged reference_to
  Internals::Native       blessed reftype weaken
  Internals::Pads         captured_by
  Internals::SigHooks     %real_sig
  Internals::Types        %IS_PLAIN_SCALAR %IS_SCALAR
  Internals::WeakRefs     array_object_at can_weaken
  Transport::Json         json_string
  Transport::Target       %setting
  Inspect::Referents      referent_at
  Inspect::Slots          parts_of
  Inspect::Sources        is_library
  Inspect::Values         referent_json scalar_json variable_json
  Heap::BlessLog          set_bless_listener
  Record::ChangeDetector  fingerprint_of join_fingerprints
);

my $SLOTS_EACH = 1000;

# Of a list of records that a stop has no room for, it keeps the start in depth.
my $LONG_LIST        = 100;
my $RECORDS_AT_START = 25;
my $ROK_OR_MAGIC     = B::SVf_ROK | B::SVs_GMG;

# Fingerprints are compared a group at a time, and one by one only in a group that differs.
my $GROUP = 12;

my ( %node, @groups, @waiting, @pinned, @unpinned, @changed_json, @freed, @destroyed, @replaced );
my ( $slots_used, $most_slots, $is_lasting );

# Starts afresh, with a limit on the slots. Values that are kept for one snapshot only get no weak references.
sub clear_values {
    ( $most_slots, $is_lasting ) = @_;
    delete $_->{pinned} for values %node;
    %node       = @groups = @waiting = @pinned = @unpinned = @changed_json = @freed = @destroyed = @replaced = ();
    $slots_used = 0;
    set_bless_listener( \&_on_bless, $is_lasting );
    return;
}

sub is_recorded {
    my ($address) = @_;
    return $node{$address};
}

sub is_bare {
    my ($reference) = @_;
    return !can_weaken($reference) && !defined blessed($reference);
}

# Has a value recorded from now on. Returns its address, or 0 for a scalar whose value perl makes up
# on each reading, or shares between all who use it.
sub record_value {
    my ($reference) = @_;
    if ( !$node{ 0 + $reference } ) {
        my $sv = B::svref_2object($reference);
        return 0 if ref $sv eq 'B::SPECIAL' || ref $sv eq 'B::PVLV';
        return 0 if ref $sv eq 'B::PVMG' && $sv->FLAGS & B::SVs_GMG && grep { $_->TYPE eq "\0" } $sv->MAGIC;
    }
    return _add( $reference, 0 )->{address};
}

# Has the value that this JSON refers to recorded too, and returns the JSON.
sub record_target {
    my ($json) = @_;
    _add( referent_at($1), 0 ) if $json =~ /"target":[{]"id":(\d+)/;
    return $json;
}

# The arrays and bare scalars followed since the last call. The caller holds them, until it calls unpin.
sub take_pins { return [ splice @pinned ] }

sub unpin {
    my ($pins) = @_;
    for my $node ( @{ $pins // [] } ) {
        push @unpinned, $node if !--$node->{pins};
    }
    return;
}

sub _add {
    my ( $reference, $depth ) = @_;
    my $node = $node{ 0 + $reference };

    # Perl may have made another sort of value where one was.
    _drop($node)                            if $node && !$node->{reference} && !_is_same( $node, $reference );
    $node = _new_node( $reference, $depth ) if !$node || $node->{is_gone};
    return $node                            if $node->{reference};
    push @pinned,  $node;
    push @waiting, $node if !$node->{pins}++ && !$node->{fingerprint};
    return $node;
}

sub _is_same {
    my ( $node, $reference ) = @_;
    my $type = reftype $reference;
    return $IS_SCALAR{$type} if !$node->{is_array};
    return $type eq 'ARRAY' && ( !$node->{object} || defined blessed($reference) );
}

# The value of a node, if it is known to be there.
sub _value_of {
    my ($node) = @_;
    return undef                               if is_alive( $node->{address} ) && is_half_untied( $node->{address} );  ## no critic (ProhibitExplicitReturnUndef)
    return $node->{reference}                  if $node->{reference};
    return array_object_at( $node->{address} ) if $node->{is_array} && $node->{object};
    my $reference = is_alive( $node->{address} ) && reference_to( $node->{address} );
    return $reference && _is_same( $node, $reference ) ? $reference : undef;
}

sub _needs_pin {
    my ($node) = @_;
    return !$node->{reference} && !( $node->{is_array} && $node->{object} );
}

sub _new_node {
    my ( $reference, $depth ) = @_;
    my $node = $node{ 0 + $reference } = { address => 0 + $reference, depth => $depth };
    push @waiting, $node;
    $node->{reference} = $reference if !$is_lasting;
    return $node                    if !$is_lasting;
    $node->{is_array} = reftype($reference) eq 'ARRAY';
    weaken( $node->{reference} = $reference ) if can_weaken($reference);
    push @groups, { nodes => [] }             if !@groups || @{ $groups[-1]{nodes} } >= $GROUP;
    push @{ $groups[-1]{nodes} }, $node;
    delete $groups[-1]{fingerprint};
    $node->{group} = $groups[-1];
    weaken( $node->{group} );
    return $node;
}

sub _drop {
    my ($node) = @_;
    return if $node->{is_gone}++;
    delete $node{ $node->{address} };
    unpin( delete $node->{pinned} );
    $slots_used -= $node->{slot_count};
    push @freed,     $node->{address};
    push @destroyed, $node->{object} || ();
    my $group = $node->{group};
    $group->{nodes} = [ grep { $_ != $node } @{ $group->{nodes} } ];
    delete $group->{fingerprint};
    return;
}

# Another value that looks the same may have taken the place of one that was freed.
sub _drop_freed {
    my ($node) = @_;
    _drop($node);
    my $holder = $node{ $node->{holder} // return };
    return $holder && $holder->{fingerprint} ? _mark_dirty($holder) : ();
}

# Through a symbol table or a library's closures, all of perl could be reached.
sub _is_left_out {
    my ( $reference, $type ) = @_;
    return is_library( B::svref_2object($reference)->FILE // q{} ) if $type eq 'CODE';
    return 0                                                       if $type ne 'HASH';
    return !$setting{RECORD_ENVIRONMENT}                           if $reference == \%ENV;
    return $reference == \%real_sig || defined B::svref_2object($reference)->NAME;
}

sub _slot {
    my ( $node, $role, $name, $part ) = @_;
    my $value =
        !ref $part                         ? $part // '{"kind":"EMPTY_SLOT"}'
      : $role eq 'KEY' || $role eq 'INDEX' ? scalar_json($part)
      :                                      variable_json($part);
    if ( $value =~ /"target":[{]"id":(\d+)/ && ( $node{$1} || $slots_used <= 2 * $most_slots ) ) {
        _add( referent_at($1), $node->{depth} + 1 )->{holder} = $node->{address};
    }
    return qq({"role":"$role","name":) . json_string($name) . qq(,"value":$value});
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

sub _describe {
    my ($node)    = @_;
    my $reference = _value_of($node) // return _drop_freed($node);
    my $type      = reftype $reference;
    return _describe_bare_sub($node)
      if $type eq 'CODE' && !$is_lasting && !defined blessed($reference) && !( () = captured_by($reference) );
    weaken( $node->{reference} = $reference ) if !$node->{reference} && can_weaken($reference);
    $slots_used -= $node->{slot_count};
    my $is_out = !$IS_PLAIN_SCALAR{$type}
      && ( _is_left_out( $reference, $type ) || $slots_used > $most_slots * ( $node->{depth} > 1 ? 1 : 2 ) );
    my ( $total, @parts ) = parts_of( $reference, 0, $is_out ? 0 : _slots_wanted($reference), 1 );
    my ( @slots, @scalars, @keyed_by );

    while ( my ( $role, $name, $part ) = splice @parts, 0, 3 ) {
        push @slots,    _slot( $node, $role, $name, $part );
        push @keyed_by, $1 // hex $2 if $role eq 'KEY' && $name =~ /\A(\d{6,})\z|[(]0x(\w+)[)]\z/;
        push @scalars,  $part        if ref $part && $role ne 'TIE' && $part != $reference;

        # A hole that was passed to a sub has an element in it, which comes to exist when it is assigned to.
        push @scalars, element_of( $reference, $name ) if !defined $part && $role eq 'INDEX';
    }
    my $referent = referent_json($reference);
    $slots_used += $node->{slot_count} = 1 + @slots;
    $node->{pinned}                    = @pinned ? take_pins() : undef;
    $node->{object}                    = defined blessed($reference) && $type ne 'REGEXP' && $type ne 'IO' && $referent;
    $node->{fingerprint}               = $is_lasting ? fingerprint_of( $reference, @scalars ) : 1;
    _mark_fields_dirty( $node, @keyed_by ) if $is_lasting && ( @keyed_by || $node->{keyed_by} );
    push @changed_json, qq({"referent":$referent,"total":$total,"slots":[) . join( q{,}, @slots ) . ']}';
    return;
}

# Most of what a stop tells is the subs of the user's packages, and few of them hold anything.
sub _describe_bare_sub {
    my ($node) = @_;
    $slots_used += $node->{slot_count} = $node->{fingerprint} = 1;
    push @changed_json, '{"referent":' . referent_json( $node->{reference} ) . ',"total":0,"slots":[]}';
    return;
}

# An inside-out object gains and loses fields with no change to its own memory.
sub _mark_fields_dirty {
    my ( $table, @addresses ) = @_;
    my %count;
    $count{$_}++ for @addresses, @{ $table->{keyed_by} // [] };
    $table->{keyed_by} = \@addresses;
    _mark_dirty($_)
      for grep { $_->{object} && $_->{fingerprint} } map { $node{$_} // () } grep { $count{$_} == 1 } keys %count;
    return;
}

sub _mark_dirty {
    my ($node) = @_;
    unpin( delete $node->{pinned} );
    delete $node->{fingerprint};
    delete $node->{group}{fingerprint};
    return push @waiting, $node;
}

# Finds what has changed or been freed. Call it before following anything.
sub find_changes {
    _drop_freed( $node{$_} // next ) for splice @replaced;
    for my $group (@groups) {
        my @gone = grep { !$_->{reference} && exists $_->{reference} } @{ $group->{nodes} };
        _drop_freed($_) for @gone;
        next if $group->{fingerprint} && is_unchanged( $group->{fingerprint} );
        delete $group->{fingerprint};
        _mark_dirty($_) for grep { $_->{fingerprint} && !is_unchanged( $_->{fingerprint} ) } @{ $group->{nodes} };
    }
    return;
}

# The JSON of the contents that are new or may have changed, of the addresses that were freed, and of
# the objects among those. Nothing says that a bare value with no pin is still there.
sub take_changes {
    while ( my $node = shift @waiting ) {
        _describe($node) if !$node->{fingerprint} && !$node->{is_gone} && ( $node->{pins} || !_needs_pin($node) );
    }
    while ( my $node = shift @unpinned ) {
        _drop($node) if !$node->{pins} && _needs_pin($node);
    }
    @groups = grep { @{ $_->{nodes} } } @groups if @freed;
    for my $group ( grep { !$_->{fingerprint} } @groups ) {
        $group->{fingerprint} = join_fingerprints( map { $_->{fingerprint} // () } @{ $group->{nodes} } );
    }
    return map { join q{,}, splice @{$_} } \@changed_json, \@freed, \@destroyed;
}

# An array that is blessed for the first time is not the object that was at its address.
sub _on_bless {
    my ( $object, $before ) = @_;
    my $node = $node{ 0 + $object };
    push @replaced, $node->{address} if $node && $node->{is_array} && $node->{object} && !defined $before;
    return;
}

1;
