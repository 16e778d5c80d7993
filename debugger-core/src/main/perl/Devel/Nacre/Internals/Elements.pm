package Devel::Nacre::Internals::Elements;

# Reads the elements of arrays and hashes by address, a slice at a time, and measures values. It takes no
# memory that grows with what it reads. Perl's own "values" would, and would give each hash an iterator.
#
# A size is what perl has asked for: a head, a body, and buffers, buckets and entries. It leaves out magic,
# a hash's HvAUX, and what malloc adds.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Layout  %flag %offset %size
  Internals::Magic   tie_of
  Internals::Memory  reference_to
  Internals::Types   $SVt_PVAV
);

my $WORD    = $size{pointer};
my $POINTER = $WORD == 8 ? 'Q' : 'L';

my $SLICE        = 32;
my $LONG_STRING  = 1024;
my $PLANS_KEPT   = 400;
my $IMMORTAL     = 2**28;
my $SVt_PVHV     = $SVt_PVAV + 1;
my $IS_WEAK      = $flag{SVprv_WEAKREF};
my $IS_REAL      = $flag{SVpav_REAL};
my $SHARES_KEYS  = 0x2000_0000;
my $SVppv_STATIC = 0x4000_0000;
my $SVf_IsCOW    = 0x1000_0000;
my $SVf_OOK      = 0x0200_0000;

# By SvTYPE: the bytes of a head and its body, and whether that has a string buffer. The bodies from REGEXP
# on vary by a few words between versions. That of a glob includes its GP.
my $HEAD_BYTES = $offset{sv_u} + ( $size{IV} > $WORD ? $size{IV} : $WORD );
my @BYTES      = map { $HEAD_BYTES + $_ } 0, 0, $size{NV} > $size{IV} ? $size{NV} : 0, 2 * $WORD, 7 * $WORD,
  2 * $WORD + $size{IV}, $offset{xnv_nv} + $size{NV} - 2 * $WORD, $offset{xnv_nv} + $size{NV},
  map { $_ * $WORD } 24, 16, 10, 5, 4, 13, 13, 17, 5;
my @HAS_BUFFER = map { 3 <= $_ && $_ <= 7 } 0 .. 0xff;

# A HEK has a hash and a length before its key, and a NUL and flags after it. A shared one follows an HE.
my $HEK_BYTES = 10;
my $HE_BYTES  = 3 * $WORD;

# Templates. Those with P follow pointers, and give nothing for a null one.
my $HEAD_LENGTH = $offset{sv_u} + $WORD;
my $HEAD        = "P$HEAD_LENGTH";
my $HEAD_FIELDS = "$POINTER L L \@$offset{sv_u} $POINTER";
my ( $BODY, $BODY_FIELDS )          = ( 'P' . 4 * $WORD, "$POINTER x$WORD \L$POINTER\E2" );
my ( $TWO_WORDS, $TWO_WORD_FIELDS ) = ( 'P' . 2 * $WORD, "${POINTER}2" );
my $HEADS_OF_POINTERS = "($HEAD)*";
my $HEADS_OF_ENTRIES  = "(x$offset{hent_val} $HEAD)*";
my $FIRST_ENTRIES     = "(P$HE_BYTES)*";
my $NEXT_ENTRIES      = "(P$HE_BYTES x$offset{hent_val})*";
my $HENT_HEKS         = "(x$WORD $POINTER x$WORD)*";
my $HENT_VALS         = "(x$offset{hent_val} $POINTER)*";
my ( $SHARED_HEK, $SHARED_HEK_FIELDS ) = ( 'P' . ( $WORD + 8 ), "$POINTER x4 L" );

# These keep the counts and flags of some heads, and the keys of some entries.
my $SHAPE_MASK = pack( "x$WORD a8 \@$HEAD_LENGTH", "\xff" x 8 ) x ( 4 * $SLICE );
my $KEYS_MASK  = pack( "x$WORD a$WORD x$WORD",     "\xff" x 8 ) x ( 4 * $SLICE );

my ( $is_sized, %plan, %key_bytes );

# Comes before and after a walk, since what is learnt of keys holds only while the program is stopped.
sub reset_elements {
    ($is_sized) = @_;
    undef %plan;
    undef %key_bytes;
    return;
}

# Returns a value's SvREFCNT, SvFLAGS, sv_u, SvSTASH or 0, and bytes without elements, keys or buffer. For an
# array or hash, that is followed by how many slots or buckets there are to read. An array that does not count
# its elements as references has none that can be trusted.
sub outline_of {
    my ($address) = @_;
    my ( $body, $count, $flags, $first ) = unpack $HEAD_FIELDS, my $head = unpack $HEAD, pack $POINTER, $address;
    my $type = $flags & 0xff;
    if ( $type != $SVt_PVHV && $type != $SVt_PVAV ) {
        my $stash = $flags & B::SVs_OBJECT && unpack $POINTER, unpack "P$WORD", $head;
        return ( $count, $flags, $first, $stash, $BYTES[$type] );
    }
    my ( $stash, $fill, $max ) = unpack $BODY_FIELDS, unpack $BODY, $head;
    $stash = 0 if !( $flags & B::SVs_OBJECT );
    return ( $count, $flags, 0, $stash, $BYTES[$type], 0 ) if !$first;
    my $bytes = $BYTES[$type] + ( $max + 1 ) * $WORD;
    return ( $count, $flags, $first, $stash, $bytes + $fill * $HE_BYTES, $fill && $max + 1 ) if $type == $SVt_PVHV;
    $bytes += $first - unpack $POINTER, unpack "P$WORD", pack $POINTER, $body + $offset{xav_alloc} if $is_sized;
    return ( $count, $flags, $first, $stash, $bytes, $flags & $IS_REAL && $fill + 1 );
}

# A shared key is divided among all that use it, and so counts once.
sub _share_of_key {
    my ($hek) = @_;
    my ( $users, $length ) = unpack $SHARED_HEK_FIELDS, unpack $SHARED_HEK, pack $POINTER, $hek - $WORD;
    return ( $HE_BYTES + $HEK_BYTES + $length ) / ( $users || 1 );
}

sub _bytes_of_keys {
    my ( $entries, $flags ) = @_;
    my $bytes = 0;
    for my $hek ( unpack $HENT_HEKS, $entries ) {
        $bytes += $flags & $SHARES_KEYS ? _share_of_key($hek) : $HEK_BYTES + unpack 'x4 L', unpack 'P8', pack $POINTER,
          $hek;
    }
    return $bytes;
}

# The bytes of the buffer of the scalar with this head. One that is shared by copy-on-write counts for nothing,
# and is added to a list as its address and length. Returns nothing for a buffer that is longer than a limit.
sub _buffer_bytes {
    my ( $head, $shared, $limit ) = @_;
    my ( $body, undef, $flags, $text ) = unpack $HEAD_FIELDS, $head;
    return 0 if !$text || $flags & B::SVf_ROK || !$HAS_BUFFER[ $flags & 0xff ];
    my ( undef, $length ) = unpack $TWO_WORD_FIELDS, unpack $TWO_WORDS, pack $POINTER, $body + $offset{xpv_cur};
    if ( $flags & $SVf_OOK ) {

        # SvOOK_offset: what has been cut from the front is noted there, in a byte or in the word before a NUL.
        my $cut = ord unpack 'P1', pack $POINTER, $text - 1;
        $length += $cut || unpack $POINTER, unpack "P$WORD", pack $POINTER, $text - 1 - $WORD;
    }
    return         if $limit && $length >= $limit;
    return $length if !( $flags & $SVf_IsCOW );

    # With no length it is a hash key or a constant of perl's. Otherwise its last byte is CowREFCNT.
    return $flags & $SVppv_STATIC ? 0 : _share_of_key( $text - 8 ) if !$length;
    return $length if !ord unpack 'P1', pack $POINTER, $text + $length - 1;
    push @{$shared}, $text, $length;
    return 0;
}

sub buffer_bytes {
    my ( $address, $shared, $limit ) = @_;
    return _buffer_bytes( unpack( $HEAD, pack $POINTER, $address ), $shared, $limit );
}

# Whether an element has to be a node of its own: others hold it too, it is tied, or it is an array, hash or sub
# that XS code has stored directly.
sub _stands_alone {
    my ( $slot, $count, $flags ) = @_;
    return $count > 1 || ( $flags & 0xff ) >= $SVt_PVAV || $flags & B::SVs_GMG && tie_of( reference_to($slot) );
}

sub is_node {
    my ($slot) = @_;
    my ( undef, $count, $flags ) = unpack $HEAD_FIELDS, my $head = unpack $HEAD, pack $POINTER, $slot;
    return 0 if !$count                           || $count > $IMMORTAL;
    return _stands_alone( $slot, $count, $flags ) || !defined _buffer_bytes( $head, [], $LONG_STRING );
}

# Most slices have the same counts and flags as many others. A plan has their bytes, templates that take the
# strong and the weak links from their heads, and the indexes of those that need a closer look.
sub _plan_for {
    my ($heads) = @_;
    my ( $bytes, $strong, $weak, @others ) = 0;
    for my $index ( 0 .. length($heads) / $HEAD_LENGTH - 1 ) {
        my ( undef, $count, $flags ) = unpack $HEAD_FIELDS, substr $heads, $index * $HEAD_LENGTH, $HEAD_LENGTH;
        my $type = $flags & 0xff;
        next if !$count || $count > $IMMORTAL;
        if (   $count > 1
            || $type >= $SVt_PVAV
            || $flags & B::SVs_GMG
            || $is_sized && $HAS_BUFFER[$type] && !( $flags & B::SVf_ROK ) )
        {
            push @others, $index;
            next;
        }
        $bytes += $BYTES[$type];
        ( $flags & $IS_WEAK ? $weak : $strong ) .= q{@} . ( $index * $HEAD_LENGTH + $offset{sv_u} ) . $POINTER
          if $flags & B::SVf_ROK;
    }
    return [ $bytes, $strong, $weak, @others ? \@others : () ];
}

# The pointers of a slice of an array, or the entries in a slice of a hash's buckets.
sub _slice {
    my ( $flags, $first, $from, $total ) = @_;
    my $count = $total - $from > $SLICE ? $SLICE : $total - $from;
    my $slice = unpack 'P' . $count * $WORD, pack $POINTER, $first + $from * $WORD;
    return $slice if ( $flags & 0xff ) == $SVt_PVAV;
    $slice = my $chained = join q{}, unpack $FIRST_ENTRIES, $slice;
    $slice .= $chained = join q{}, unpack $NEXT_ENTRIES, $chained while length $chained;
    return $slice;
}

sub slice_length { return $SLICE }

# Reads one slice, and returns its bytes. Adds where its elements lead to a list of addresses, with one added
# to each that is weak, and their shared buffers to another. A long string is a node, so that it can be named.
sub read_slice {    ## no critic (ProhibitManyArgs)
    my ( $flags, $first, $from, $total, $links, $shared ) = @_;
    my $is_hash = ( $flags & 0xff ) == $SVt_PVHV;
    my $slice   = _slice( $flags, $first, $from, $total );
    my $heads   = join q{}, unpack $is_hash ? $HEADS_OF_ENTRIES : $HEADS_OF_POINTERS, $slice;
    my $shape   = length $heads > length $SHAPE_MASK ? $heads : $heads & $SHAPE_MASK;
    my ( $bytes, $strong, $weak, $others ) = @{
        $plan{$shape} // do { %plan = () if keys %plan > $PLANS_KEPT; $plan{$shape} = _plan_for($heads) }
    };
    push @{$links}, unpack $strong,              $heads if $strong;
    push @{$links}, map { $_ + 1 } unpack $weak, $heads if $weak;

    if ( $is_sized && $is_hash ) {
        %key_bytes = () if keys %key_bytes > $PLANS_KEPT;
        $bytes +=
          $total > $SLICE || length $slice > length $KEYS_MASK
          ? _bytes_of_keys( $slice, $flags )
          : ( $key_bytes{ $slice & $KEYS_MASK } //= _bytes_of_keys( $slice, $flags ) );
    }
    return $bytes if !$others;
    my @slots = grep { $_ } unpack $is_hash ? $HENT_VALS : "$POINTER*", $slice;
    for my $index ( @{$others} ) {
        my ( undef, $count, $its_flags, $target ) = unpack $HEAD_FIELDS,
          my $head = substr $heads, $index * $HEAD_LENGTH, $HEAD_LENGTH;
        my $buffer =
            _stands_alone( $slots[$index], $count, $its_flags ) ? undef
          : $is_sized                                           ? _buffer_bytes( $head, $shared, $LONG_STRING )
          :                                                       0;
        if ( !defined $buffer ) {
            push @{$links}, $slots[$index];
            next;
        }
        $bytes += $BYTES[ $its_flags & 0xff ] + $buffer;
        push @{$links}, $target + ( $its_flags & $IS_WEAK ? 1 : 0 ) if $its_flags & B::SVf_ROK;
    }
    return $bytes;
}

sub _key_of {
    my ($hek)  = @_;
    my $length = unpack 'x4 L', unpack 'P8', pack $POINTER, $hek;
    my ( $key, $flags ) = unpack "a$length x C", unpack 'P' . ( $length + 2 ), pack $POINTER, $hek + 8;

    # HVhek_UTF8.
    utf8::decode($key) if $flags & 1;
    return $key;
}

# The elements of an array or hash whose address or sv_u is a key of a hash, or all. The sub is given the
# index or key of each, and its address.
sub each_element {
    my ( $address, $wanted, $work ) = @_;
    my ( undef, $flags, $first, undef, undef, $total ) = outline_of($address);
    my $is_hash = ( $flags & 0xff ) == $SVt_PVHV;
    my $pattern = $wanted && join q{|}, map { quotemeta pack $POINTER, $_ } keys %{$wanted};
    $pattern &&= qr/$pattern/;
    for ( my $from = 0 ; $from < $total ; $from += $SLICE ) {
        my $slice = _slice( $flags, $first, $from, $total );
        next
          if $wanted
          && join( q{}, $slice, unpack $is_hash ? $HEADS_OF_ENTRIES : $HEADS_OF_POINTERS, $slice ) !~ $pattern;
        my @slots = unpack $is_hash ? $HENT_VALS : "$POINTER*", $slice;
        my @heks  = $is_hash ? unpack $HENT_HEKS, $slice : ();
        for my $at ( grep { $slots[$_] } 0 .. $#slots ) {
            $work->( $is_hash ? _key_of( $heks[$at] ) : $from + $at, $slots[$at] );
        }
    }
    return;
}

1;
