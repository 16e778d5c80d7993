package Devel::Nacre::Memory;

# The facts about perl's own structures that B does not tell. Memory is only ever read, and
# only through the head of a value, whose layout is the same in every supported perl.

use v5.26;
use Devel::Nacre::Inert;

my $WORD   = length pack 'p', undef;
my $FORMAT = $WORD == 8 ? 'Q' : 'L';
my $HEAD   = 'P' . ( 2 * $WORD + 8 );

my $FEW_ELEMENTS = 16;

# Templates for the start of an array's body, the last index in that, and what a head's data points to.
my $XPVAV   = 'P' . 3 * $WORD;
my $AvFILLp = 'x' . 2 * $WORD . lc $FORMAT;
my $SV_U    = 'x' . ( $WORD + 8 ) . 'P';

sub _bytes {
    my ( $address, $length ) = @_;
    return unpack "P$length", pack $FORMAT, $address;
}

sub _word {
    my ( $address, $index ) = @_;
    return unpack $FORMAT, _bytes( $address + $index * $WORD, $WORD );
}

# A head is the address of a body, a 32-bit count, 32 bits of flags, and the address of the data.
sub _data {
    my ($address) = @_;
    return _word( $address + $WORD + 8, 0 );
}

# SvANY, SvREFCNT, SvFLAGS and the address of the data.
sub head_of {
    my ($address) = @_;
    return unpack "$FORMAT L L $FORMAT", unpack $HEAD, pack $FORMAT, $address;
}

# Heads are never given back to the system, so that of a freed value can still be read.
sub is_alive {
    my ($address) = @_;
    return $address && unpack 'L', _bytes( $address + $WORD, 4 );
}

sub reference_to {
    my ($address) = @_;
    return B::SV::object_2svref( \$address );
}

# AvFILLp: the last index, whatever the array's magic would say.
sub fill_of {
    my ($array) = @_;
    return unpack $AvFILLp, unpack $XPVAV, _bytes( $array, $WORD );
}

# The addresses of an array's elements, or of the first of them. That of a hole is 0.
sub addresses_in {
    my ( $array, $most ) = @_;
    my $head  = unpack $HEAD, pack $FORMAT, $array;
    my $count = 1 + unpack $AvFILLp, unpack $XPVAV, $head;
    $count = $most if defined $most && $most < $count;
    return $count ? unpack "$FORMAT*", unpack $SV_U . $count * $WORD, $head : ();
}

# The addresses of the elements that have any of some flags. The heads of a long array's elements are first
# tested all at once, since it often has only numbers or strings.
sub flagged_in {
    my ( $array, $flags ) = @_;
    my $head     = unpack $HEAD, pack $FORMAT, $array;
    my $count    = 1 + unpack $AvFILLp, unpack $XPVAV, $head or return;
    my $elements = unpack $SV_U . $count * $WORD, $head;
    if ( $count > $FEW_ELEMENTS ) {
        my $heads = join q{}, unpack '(P' . ( $WORD + 8 ) . ')*', $elements;
        return if ( $heads & pack( "x$WORD x4 L", $flags ) x $count ) !~ tr/\0//c;
    }
    return grep { $_ && B::SV::FLAGS( \$_ ) & $flags } unpack "$FORMAT*", $elements;
}

# How many arguments an @_ was given, and the addresses of the first of them. Those that shift has
# taken still lie before its start. None is counted as a reference, so any may have been freed.
sub passed {
    my ( $array, $most ) = @_;
    my $first = _word( _word( ${$array}, 0 ), 4 ) or return 0;
    my $count = ( _data( ${$array} ) - $first ) / $WORD + $array->FILL + 1;
    $most = $count if $most > $count;
    return ( $count, $most ? unpack "$FORMAT*", _bytes( $first, $most * $WORD ) : () );
}

# A reference to an element that exists. Perl's own \ would create a hash entry that was only
# passed as an argument, and would revive an argument that has been freed.
sub element_of {
    my ( $array, $index ) = @_;
    my $elements = unpack "x$WORD x8 $FORMAT", unpack $HEAD, pack $FORMAT, $array;

    # Perl makes up the elements of @- and its like when they are asked for.
    return \$array->[$index]      if !$elements;
    $index += 1 + fill_of($array) if $index < 0;
    my $address = unpack $FORMAT, unpack "P$WORD", pack $FORMAT, $elements + $index * $WORD;
    return $address && B::SV::REFCNT( \$address ) ? B::SV::object_2svref( \$address ) : \undef;
}

# The same for a pad, or undef where it has nothing. The variable of a loop may stand for a hole in an
# array, which \ would fill.
sub pad_entry {
    my ( $pad, $index ) = @_;
    my $address = $index <= $#{$pad} && _word( _data( 0 + $pad ), $index );
    return $address ? B::SV::object_2svref( \$address ) : undef;
}

# The same for $_.
sub topic {
    my $sv = B::svref_2object( \*_ )->SV;
    return ref $sv eq 'B::SPECIAL' ? \$_ : $sv->object_2svref;
}

# The same for a hash. Perl's own \ dies on an entry that is undef itself, as %INC can have.
sub entry_of {
    my ( $hash, $key ) = @_;
    return \( ( $hash->{$key} )[0] );
}

# Every sub compiled in a package, as B objects, with each copy of each closure. A sub points
# weakly at its stash, and so the stash lists it, even when no variable leads to it.
sub subs_of {
    my ($stash) = @_;
    my $hash    = B::svref_2object($stash);
    my $extra   = $] >= 5.036 ? _word( ${$hash}, 0 ) + 4 * $WORD : _data( ${$hash} ) + ( $hash->MAX + 1 ) * $WORD;
    my $list    = _word( $extra, 1 ) or return;
    my $holder  = B::svref_2object( reference_to($list) );
    return grep { ref eq 'B::CV' } ref $holder eq 'B::AV' ? $holder->ARRAY : $holder;
}

# The structures behind "use feature 'class'" are known for these perls only.
my $KNOWS_CLASSES = $] >= 5.038 && $] < 5.045 && $WORD == 8;
my $SVphv_HasAUX  = 0x0200_0000;

# References to the fields of such an object, its ancestors' first.
sub class_fields {
    my ($object) = @_;
    return if !$KNOWS_CLASSES;
    my $body  = _word( 0 + $object, 0 );
    my $count = 1 + unpack 'q', _bytes( $body + 2 * $WORD, $WORD ) or return;
    return map { $_ && reference_to($_) } unpack 'Q*', _bytes( _word( $body, 4 ), $count * $WORD );
}

# HvSTASH_IS_CLASS. A stash with a name has HvAUX, which follows its body.
sub is_class {
    my ($stash) = @_;
    return 0 if !$KNOWS_CLASSES || !$stash || !( B::SV::FLAGS( \( 0 + $stash ) ) & $SVphv_HasAUX );
    return 0x4 & unpack 'L', _bytes( _word( 0 + $stash, 0 ) + 10 * $WORD, 4 );
}

# The names of the fields that such a class declares itself.
sub field_names {
    my ($stash) = @_;
    my $names = is_class($stash) && _word( _word( 0 + $stash, 0 ) + 4 * $WORD, 10 ) or return;
    return map { $_->PV } B::PADNAMELIST::ARRAY( \$names );
}

1;
