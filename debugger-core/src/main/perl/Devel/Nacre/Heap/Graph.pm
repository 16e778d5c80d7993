package Devel::Nacre::Heap::Graph;

# Writes the graph of all that some values lead to, as chunks of numbers. The program that is walked may be short
# of memory, so this keeps only a bit for each value that it has seen and a word for each that is still to come.
#
# A node is written as its address, kind, reference count and bytes, the lengths of two lists, and those lists:
# the addresses that it links to, plus one if weakly, and pairs of the address and length of a shared buffer.
# A record with the address of the one before it continues that node. A bless site is written as the address
# of its object plus one, and its number.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Elements  buffer_bytes is_node outline_of read_slice reset_elements slice_length
  Internals::Faults    attempt rethrow
  Internals::Layout    %flag %is_known
  Internals::Magic     length_of tie_of
  Internals::Memory    addresses_in reference_to
  Internals::Native    blessed reftype
  Internals::Types     $SVt_PVAV
  Inspect::Fields      fields_of
  Inspect::ObjectPad   is_pad_class pad_fields
  Inspect::Symbols     is_own_package
  Heap::Links          element_links other_parts
);

my $CHUNK_BYTES      = 65_536;
my $LINKS_IN_RECORD  = 2048;
my $QUEUED_IN_STRING = 4096;
my $SLICE            = slice_length();
my $IS_WEAK          = $flag{SVprv_WEAKREF};
my $MAGICAL          = B::SVs_GMG | B::SVs_RMG;
my $SVt_PVMG         = 7;
my $SVt_PVHV         = $SVt_PVAV + 1;

# The state of the one walk. Each bitmap has a string for each 64 KB in which there are heads, with a bit for
# each 16 bytes, since no head is shorter. Those in %counted are entries of hashes, and measured with them.
my (
    %option,  $take,  $chunk, $count, $room,  $is_cut,     %seen,
    %counted, @queue, $found, %kind,  @kinds, %is_skipped, @kept
);

# Runs some work that adds values and then calls write_nodes. The sub is given each chunk and the count of
# nodes so far. Returns what the work does. For the options, see walk_heap.
sub with_graph {
    my ( $options, $taker, $work ) = @_;
    ( $take, $chunk, $found, $count, $room, $is_cut ) = ( $taker, q{}, q{}, 0, $options->{most} || ~0, 0 );
    %option     = %{$options};
    %is_skipped = map { $_ => 1 } @{ $option{skip} // [] };
    reset_elements( $option{sized} );
    my $result;
    my $is_done = eval { $result = $work->(); 1 };
    my $error   = $@;
    undef $_    for $take,   $chunk,    $found;
    undef %{$_} for \%seen,  \%counted, \%kind;
    undef @{$_} for \@queue, \@kinds,   \@kept;
    reset_elements();
    return $is_done ? $result : rethrow($error);
}

# Queues those of some links whose targets are new, and returns how many those are.
sub add_nodes {    ## no critic (RequireArgUnpacking)
    my $before = $room;
    for my $link (@_) {
        next if vec $seen{ $link >> 16 }, $link >> 4 & 0xfff, 1;
        if ( !$room ) {
            $is_cut = 1;
            last;
        }
        $room--;
        vec( $seen{ $link >> 16 }, $link >> 4 & 0xfff, 1 ) = 1;
        $found .= pack 'J', $link & ~1;
    }
    if ( length $found > $QUEUED_IN_STRING ) {
        push @queue, $found;
        $found = q{};
    }
    return $before - $room;
}

sub write_site {
    my ( $address, $number ) = @_;
    $chunk .= pack 'w2', $address + 1, $number;
    return length $chunk > $CHUNK_BYTES ? _flush() : ();
}

sub _flush {
    $take->( $chunk, $count );
    $chunk = q{};
    return;
}

# Its index, whether its objects seem to have fields elsewhere, and whether they are Object::Pad's.
sub _kind_of {
    my ($node) = @_;
    return $kind{ reftype($node) . q{ } . ref $node } //= do {
        my $class = blessed $node;
        undef $class if $class =~ /\ADevel::Nacre\b/;
        push @kinds, { type => reftype($node), className => $class, own => defined $class && is_own_package($class) };
        [ $#kinds, scalar( () = fields_of($node) ), defined $class && is_pad_class($class) ];
    };
}

# The links that are no elements. A part that perl has made just now must live until it has been read.
sub _other_links {
    my ($node) = @_;
    my @links;
    for my $part ( attempt( \&other_parts, $node, reftype $node ) ) {
        my $address = 0 + $part->[2];
        push @kept, $part->[2] if B::SV::REFCNT( \$address ) == 1;
        vec( $counted{ $address >> 16 }, $address >> 4 & 0xfff, 1 ) = 1
          if $part->[5] && $option{sized} && !is_node($address);
        push @links, $address + $part->[3];
    }
    return @links;
}

# A sub's pads, with the temporaries and the emptied variables in them, which keep their buffers for its next
# call. What is a node counts as that, and a buffer that a constant shares counts for the copies.
sub _bytes_of_pads {
    my ($sub) = @_;
    my $cv = B::svref_2object($sub);
    return 0 if $cv->XSUB || !${ $cv->PADLIST };
    my ( $list, $bytes ) = ( $cv->PADLIST, 0 );
    for my $depth ( 1 .. $list->MAX ) {
        my $pad = ${ $list->ARRAYelt($depth) } or last;
        for my $slot ( $pad, addresses_in($pad) ) {
            next if !$slot || vec $seen{ $slot >> 16 }, $slot >> 4 & 0xfff, 1;
            my ( $references, $flags, undef, undef, $own ) = outline_of($slot);
            $bytes += $own + ( ( $flags & 0xff ) > 2 && buffer_bytes( $slot, [] ) ) if $references == 1;
        }
    }
    return $bytes;
}

# For a perl whose structures are not understood. It has no sizes.
sub _write_slowly {
    my ($address)  = @_;
    my $references = B::SV::REFCNT( \$address );
    my $node       = reference_to($address);
    my @links =
      _is_left_out($node) ? () : ( ( map { $_->[2] + $_->[3] } element_links($address) ), _other_links($node) );
    add_nodes(@links);
    $chunk .= pack 'w*', $address, _kind_of($node)->[0], $references, 0, scalar @links, 0, @links;
    return;
}

sub _is_left_out {
    my ($node) = @_;
    return 1 if $is_skipped{ 0 + $node };
    return 0 if !$option{partial};
    my $type = reftype $node;
    return !$room
      || ( $type eq 'HASH' || $type eq 'ARRAY' )
      && !tie_of($node)
      && ( $type eq 'HASH' ? %{$node} : length_of($node) ) > $option{most};
}

# For a value that is not plain: its kind, the bytes that it has besides, whether its elements are to be read,
# and its other links.
sub _look_closer {
    my ($address) = @_;
    my $node      = reference_to($address);
    my $kind      = _kind_of($node);
    return ( $kind, 0, 0 ) if _is_left_out($node);
    my $pad   = $kind->[2] && attempt( \&pad_fields, $node );
    my @links = _other_links($node);
    unshift @links, map { $_->[2] + $_->[3] } element_links($address) if $pad && defined $pad->{key};
    add_nodes(@links);
    my $bytes = $option{sized} && reftype($node) eq 'CODE' && attempt( \&_bytes_of_pads, $node );
    return ( $kind, $bytes, !tie_of($node) && !( $pad && ( $pad->{is_whole} || defined $pad->{key} ) ), @links );
}

# This loop is what the heap commands cost, so it deals with plain hashes, arrays and scalars by itself.
sub _write_batch {    ## no critic (ProhibitExcessComplexity)
    my ($batch) = @_;
    my ( $is_sized, $is_choosy, @links, @shared, @targets ) = ( $option{sized} || 0, $option{partial} );
    for my $address ( unpack 'J*', $batch ) {
        my ( $references, $flags, $first, $stash, $bytes, $total ) = outline_of($address);
        my $type = $flags & 0xff;
        my $kind =
            !( $flags & $MAGICAL )
          && ( defined $total || $type <= $SVt_PVMG )
          && ( $kind{ $stash + ( defined $total ? $type : $flags & B::SVf_ROK && 1 ) } //=
            _kind_of( reference_to($address) ) );
        my $may_be_left_out = $is_choosy && ( !$room || $total > $SLICE );
        if ( !$kind || $kind->[1] || $kind->[2] || $may_be_left_out || %is_skipped && $is_skipped{$address} ) {
            ( $kind, my ( $more, $has_elements ), @links ) = _look_closer($address);
            $bytes += $more;
            $total &&= 0 if !$has_elements;
        }
        elsif ( $flags & B::SVf_ROK && !defined $total ) {
            @links = $first + ( $flags & $IS_WEAK ? 1 : 0 );
        }
        if ( $is_sized && !defined $total ) {
            $bytes =
              %counted && vec( $counted{ $address >> 16 }, $address >> 4 & 0xfff, 1 )
              ? 0
              : $bytes + buffer_bytes( $address, \@shared );
        }
        $bytes += read_slice( $flags, $first, 0, $total, \@links, \@shared ) if $total;
        for ( my $from = $SLICE ; $from < $total ; $from += $SLICE ) {
            if ( @links + @shared > $LINKS_IN_RECORD ) {
                add_nodes( splice(@targets), @links );
                $chunk .= pack 'w*', $address, $kind->[0], $references, 0, 0 + @links, 0 + @shared, @links, @shared;
                @links = @shared = ();
                _flush() if length $chunk > $CHUNK_BYTES;
            }
            $bytes += read_slice( $flags, $first, $from, $total, \@links, \@shared );
        }
        $chunk .= pack 'w*', $address, $kind->[0], $references, $is_sized && int( $bytes + 0.5 ), 0 + @links,
          0 + @shared,
          @links, splice @shared;
        add_nodes( splice @targets ) if push( @targets, splice @links ) > $LINKS_IN_RECORD || $is_choosy;
        $count++;
        _flush() if length $chunk > $CHUNK_BYTES;
    }
    return add_nodes(@targets);
}

# Writes what has been added and all that it leads to, nearest first. Returns fields of HeapQuery.Walked.
sub write_nodes {
    while ( @queue || length $found ) {
        my $batch = shift @queue // substr $found, 0, length $found, q{};
        if ( $is_known{sizes} ) {
            _write_batch($batch);
            next;
        }
        for my $address ( unpack 'J*', $batch ) {
            _write_slowly($address);
            $count++;
        }
        _flush() if length $chunk > $CHUNK_BYTES;
    }
    _flush() if length $chunk;
    return ( count => $count, kinds => [@kinds], cut => $is_cut );
}

# The nodes in a chunk.
sub nodes_in {
    my ($bytes) = @_;
    my @numbers = unpack 'w*', $bytes;
    my @addresses;
    for ( my $at = 0 ; $at < @numbers ; ) {
        my $address = $numbers[$at];
        push @addresses, $address if !( $address & 1 ) && $address != $addresses[-1];
        $at += $address & 1 ? 2 : 6 + $numbers[ $at + 4 ] + $numbers[ $at + 5 ];
    }
    return @addresses;
}

# Those of them that link to any key of a hash, weakly or not.
sub nodes_linking_to {
    my ( $bytes, $targets ) = @_;
    my @numbers = unpack 'w*', $bytes;
    my @addresses;
    for ( my $at = 0 ; $at < @numbers ; ) {
        my ( $address, $links, $buffers ) = @numbers[ $at, $at + 4, $at + 5 ];
        push @addresses, $address
          if !( $address & 1 ) && grep { $targets->{ $_ & ~1 } } @numbers[ $at + 6 .. $at + 5 + $links ];
        $at += $address & 1 ? 2 : 6 + $links + $buffers;
    }
    return @addresses;
}

1;
