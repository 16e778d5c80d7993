package Devel::Nacre::Record::ChangeDetector;

# Tells whether values may have changed, by comparing the memory that perl keeps them in. That is a
# hundred times faster than describing them again, and it touches nothing.
#
# A fingerprint has two lists of places, each as sample_memory gives it.
# The first has heads, bodies and hash entries, which perl never gives back
# to the system. The second has buffers, which are sure to be there only while the first is the same.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Layout  %is_known %offset %size
  Internals::Memory  entry_of fields_at fill_of sample_memory word_at
);

my $WORD    = $size{pointer};
my $POINTER = $WORD == 8 ? 'Q' : 'L';

# SvANY, SvFLAGS and sv_u. That union is as long as an IV, which it may hold.
my $HEAD       = "$POINTER \@$offset{sv_flags} L \@$offset{sv_u} $POINTER";
my $HEAD_BYTES = $offset{sv_u} + ( $WORD > $size{IV} ? $WORD : $size{IV} );

# Enough bytes for the characters of a string that are recorded.
my $LONGEST_BUFFER = 4096;
my $MOST_BUCKETS   = 8192;

my %TYPE = map { $_->[0] => B::svref_2object( $_->[1] )->FLAGS & 0xff } [ float => \0.5 ], [ glob => \*STDOUT ],
  [ array => [] ], [ hash => {} ], [ code => \&fingerprint_of ];
my $BLESSABLE = B::svref_2object( bless \my $scalar, __PACKAGE__ )->FLAGS & 0xff;

# Where the body of a plain scalar ends. The part before xpv_cur exists only if it can be blessed.
my %END_OF = (
    'B::PV'   => $offset{xpv_cur} + 2 * $WORD,
    'B::PVIV' => $offset{xiv_iv} + $size{IV},
    map { $_ => $offset{xnv_nv} + $size{NV} } qw(B::PVNV B::PVMG)
);

# For a value that has not been looked at, or cannot be read: nothing that is read is ever equal to this.
our $ALWAYS_CHANGED = [ q{}, q{}, 'changed', q{}, q{}, q{} ];

my ( @lasting, @buffers );

# Not the reference count, which says nothing about the value.
sub _add {
    my ( $reference, $is_part, $skips_entries ) = @_;
    my $address = 0 + $reference;
    my ( $body, $flags, $data ) = fields_at( $address, $HEAD_BYTES, $HEAD );
    my $type = $flags & 0xff;
    return if $is_part && $type >= $TYPE{array};
    push @lasting, $address + $offset{sv_flags}, $HEAD_BYTES - $offset{sv_flags};
    return push @lasting, $body + $offset{xnv_nv}, $size{NV} if $type == $TYPE{float};
    return if $type < $TYPE{float};
    my $sv = B::svref_2object($reference);
    return if ref $sv eq 'B::SPECIAL' || ref $sv eq 'B::IO' || ref $sv eq 'B::FM';
    push @lasting, $body, $offset{xpv_cur} if $type >= $BLESSABLE;
    return _add_array( $address, $body, $data )         if $type == $TYPE{array};
    return _add_hash( $body, !$skips_entries && $data ) if $type == $TYPE{hash};
    return _add_glob($data)                             if $type == $TYPE{glob};
    return _add_sub($sv)                                if $type == $TYPE{code};
    push @lasting, $body + $offset{xpv_cur}, ( $END_OF{ ref $sv } // return ) - $offset{xpv_cur};
    my $length = $flags & B::SVf_POK && $sv->CUR or return;
    return push @buffers, $data, $length < $LONGEST_BUFFER ? $length : $LONGEST_BUFFER;
}

# An array that is made in the place of another may have another body, while the freed one stays as it was.
sub _add_array {
    my ( $array, $body, $elements ) = @_;
    push @lasting, $array, $WORD, $body + $offset{xav_fill}, $WORD;
    my $fill = fill_of($array);
    return if $fill < 0 || !$elements;
    return push @buffers, $elements, $WORD * ( $fill < $MOST_BUCKETS ? $fill + 1 : $MOST_BUCKETS );
}

sub _add_hash {
    my ( $body, $buckets ) = @_;
    push @lasting, $body + $offset{xhv_keys}, 2 * $WORD;
    my ( $keys, $most ) = fields_at( $body + $offset{xhv_keys}, 2 * $WORD, "$POINTER*" );
    return if !$keys || !$buckets || $most >= $MOST_BUCKETS;
    push @buffers, $buckets, $WORD * ( $most + 1 );
    for my $first ( grep { $_ } fields_at( $buckets, $WORD * ( $most + 1 ), "$POINTER*" ) ) {
        for ( my $entry = $first ; $entry ; ) {
            push @lasting, $entry, $offset{hent_val} + $WORD;
            ( $entry, my $key ) = fields_at( $entry, $offset{hent_hek} + $WORD, "$POINTER*" );
            push @buffers, $key, 4;
        }
    }
    return;
}

sub _add_glob {
    my ($slots) = @_;
    return if !$slots;
    push @buffers, $slots + $offset{$_}, $WORD for qw(gp_sv gp_io gp_cv gp_hv gp_av);
    my ( $scalar, $handle ) = map { word_at( $slots + $offset{$_} ) } qw(gp_sv gp_io);
    push @lasting, $scalar + $offset{sv_flags}, 4                               if $scalar;
    push @lasting, $handle + $offset{sv_flags}, $HEAD_BYTES - $offset{sv_flags} if $handle;
    return;
}

# A sub is given another glob when it is renamed, or when its own is deleted.
sub _add_sub {
    my ($cv) = @_;
    return push @lasting, word_at( ${$cv} ) + $offset{xcv_gv_u}, $WORD;
}

# The fingerprint of a referent and of some scalars, such as those in it.
sub fingerprint_of {
    my ( $whole, @parts ) = @_;
    return $ALWAYS_CHANGED if !$is_known{bodies};
    _add($whole);
    _add( $_, 1 ) for @parts;
    return _take(1);
}

# The same without the entries of a hash, which then takes no longer for a large one. It still has their number.
sub fingerprint_of_table {
    my ( $hash, @parts ) = @_;
    return $ALWAYS_CHANGED if !$is_known{bodies};
    _add( $hash, 0, 1 );
    _add( $_, 1 ) for @parts;
    return _take(1);
}

# The whole way from a hash to a scalar in it, and that scalar. Its entry alone would not do: when a key is moved to
# another hash, perl frees the entry and the scalar, and makes them again just as they were. False if there is no way.
sub _add_entry {
    my ( $hash, $key,  $scalar )  = @_;
    my ( $body, undef, $buckets ) = fields_at( 0 + $hash, $HEAD_BYTES, $HEAD );
    return 0 if !$buckets;
    my $max_at = $body + $offset{xhv_keys} + $WORD;

    # Perl hashes a key as Latin-1 if it can, and else as UTF-8.
    utf8::downgrade( $key, 1 ) or utf8::encode($key);
    my $bucket = $buckets + $WORD * ( hex( B::hash($key) ) & word_at($max_at) );
    push @lasting, $hash + $offset{sv_u}, $WORD, $max_at, $WORD;
    push @buffers, $bucket, $WORD;
    for ( my $entry = word_at($bucket) ; $entry ; $entry = word_at($entry) ) {
        push @lasting, $entry, $offset{hent_val} + $WORD;
        next if word_at( $entry + $offset{hent_val} ) != $scalar;
        push @buffers, word_at( $entry + $offset{hent_hek} ), 4;
        _add($scalar);
        return 1;
    }
    return 0;
}

sub _take {
    my ($is_whole) = @_;
    my $fingerprint = [ sample_memory( \@lasting ), sample_memory( \@buffers ) ];
    return $is_whole ? $fingerprint : $ALWAYS_CHANGED;
}

# That of one entry of a hash, and its scalar.
sub fingerprint_of_entry {
    my @entry = @_;
    return $is_known{bodies} ? _take( _add_entry(@entry) ) : $ALWAYS_CHANGED;
}

# That of the sizes of some symbol tables, and of some of their entries. It takes arrays of a table and names.
sub fingerprint_of_stashes {
    my @tables = @_;
    return $ALWAYS_CHANGED if !$is_known{bodies};
    my $is_whole = 1;
    for my $table (@tables) {
        my ( $stash, @names ) = @{$table};
        push @lasting, word_at( 0 + $stash ) + $offset{xhv_keys}, $WORD;
        $is_whole &&= _add_entry( $stash, $_, entry_of( $stash, $_ ) ) for grep { exists $stash->{$_} } @names;
    }
    return _take($is_whole);
}

1;
