package Devel::Nacre::Footprint;

# Tells whether values may have changed, by comparing the memory that perl keeps them in. That is a
# hundred times faster than describing them again, and it touches nothing.
#
# A footprint has two lists of places, each as a template for unpack, the pointers that it takes, and
# the bytes that were there. The first has heads, bodies and hash entries, which perl never gives back
# to the system. The second has buffers, which are sure to be there only while the first is the same.

use v5.26;
use Devel::Nacre::Inert;

my $WORD    = length pack 'p', undef;
my $POINTER = $WORD == 8 ? 'Q' : 'L';
my $INTEGER = length pack 'j', 0;
my $FLOAT   = length pack 'F', 0;
my $HEAD    = "$POINTER x4 L $POINTER";

# Enough bytes for the characters of a string that are recorded.
my $LONGEST_BUFFER = 4096;
my $MOST_BUCKETS   = 8192;

my %TYPE = map { $_->[0] => B::svref_2object( $_->[1] )->FLAGS & 0xff } [ float => \0.5 ], [ glob => \*STDOUT ],
  [ array => [] ], [ hash => {} ];
my $BLESSABLE = B::svref_2object( bless \my $scalar, __PACKAGE__ )->FLAGS & 0xff;

# The part of a plain scalar's body that exists, after its first two words.
my %BODY = (
    'B::PV'   => 2 * $WORD,
    'B::PVIV' => 2 * $WORD + $INTEGER,
    map { $_ => 2 * $WORD + $INTEGER + $FLOAT } qw(B::PVNV B::PVMG)
);

my ( @lasting, @buffers );

sub _words {
    my ( $address, $count ) = @_;
    return unpack "$POINTER*", unpack 'P' . $count * $WORD, pack $POINTER, $address;
}

# Not the reference count, which says nothing about the value.
sub _add {
    my ( $reference, $is_part ) = @_;
    my $address = 0 + $reference;
    my ( $body, $flags, $data ) = unpack $HEAD, unpack 'P' . ( 2 * $WORD + 8 ), pack $POINTER, $address;
    my $type = $flags & 0xff;
    return if $is_part && $type >= $TYPE{array};
    push @lasting, $address + $WORD + 4, 4 + ( $WORD > $INTEGER ? $WORD : $INTEGER );
    return push @lasting, $body + 4 * $WORD + $INTEGER, $FLOAT if $type == $TYPE{float};
    return if $type < $TYPE{float};
    my $sv = B::svref_2object($reference);
    return if ref $sv eq 'B::SPECIAL' || ref $sv eq 'B::IO' || ref $sv eq 'B::FM';
    push @lasting, $body, 2 * $WORD if $type >= $BLESSABLE;
    return _add_array( $body, $data )     if $type == $TYPE{array};
    return _add_hash( $body, $data )      if $type == $TYPE{hash};
    return _add_glob( $reference, $data ) if $type == $TYPE{glob};
    push @lasting, $body + 2 * $WORD, $BODY{ ref $sv } // return;
    my $length = $flags & B::SVf_POK && $sv->CUR or return;
    return push @buffers, $data, $length < $LONGEST_BUFFER ? $length : $LONGEST_BUFFER;
}

sub _add_array {
    my ( $body, $data ) = @_;
    push @lasting, $body + 2 * $WORD, $WORD;
    my ($fill) = unpack $WORD == 8 ? 'q' : 'l', unpack "P$WORD", pack $POINTER, $body + 2 * $WORD;
    return if $fill < 0 || !$data;
    return push @buffers, $data, $WORD * ( $fill < $MOST_BUCKETS ? $fill + 1 : $MOST_BUCKETS );
}

sub _add_hash {
    my ( $body, $data ) = @_;
    push @lasting, $body + 2 * $WORD, 2 * $WORD;
    my ( $keys, $most ) = _words( $body + 2 * $WORD, 2 );
    return if !$keys || !$data || $most >= $MOST_BUCKETS;
    push @buffers, $data, $WORD * ( $most + 1 );
    for my $first ( grep { $_ } _words( $data, $most + 1 ) ) {
        for ( my $entry = $first ; $entry ; ) {
            push @lasting, $entry, 3 * $WORD;
            ( $entry, my $key ) = _words( $entry, 2 );
            push @buffers, $key, 4;
        }
    }
    return;
}

# Its scalar, handle and sub; then two counts; then its hash and array.
sub _add_glob {
    my ( $glob, $slots ) = @_;
    return if !$slots;
    push @buffers, $slots, 3 * $WORD, $slots + 3 * $WORD + 8, 2 * $WORD;
    my ( $scalar, $handle ) = _words( $slots, 2 );
    push @lasting, $scalar + $WORD + 4, 4         if $scalar;
    push @lasting, $handle + $WORD + 4, 4 + $WORD if $handle;
    return;
}

sub _taken {
    my ($places) = @_;
    my $template = sprintf '%.0sP%d' x ( @{$places} / 2 ), @{$places};
    my $pointers = pack "($POINTER a0)*", splice @{$places};
    return ( $template, $pointers, join q{}, unpack $template, $pointers );
}

# The footprint of a referent and of the scalars in it.
sub of {
    my ( $whole, @parts ) = @_;
    _add($whole);
    _add( $_, 1 ) for @parts;
    return [ _taken( \@lasting ), _taken( \@buffers ) ];
}

# That of a symbol table's size, and of some of its entries.
sub of_stash {
    my ( $stash, @entries ) = @_;
    push @lasting, ( _words( 0 + $stash, 1 ) )[0] + 2 * $WORD, $WORD;
    _add($_) for @entries;
    return [ _taken( \@lasting ), _taken( \@buffers ) ];
}

sub together {
    my @footprints = @_;
    my @joined;
    for my $index ( 0 .. 5 ) {
        push @joined, join q{}, map { $_->[$index] } @footprints;
    }
    return \@joined;
}

sub is_unchanged {
    my ($print) = @_;
    return join( q{}, unpack $print->[0], $print->[1] ) eq $print->[2]
      && join( q{}, unpack $print->[3], $print->[4] ) eq $print->[5];
}

1;
