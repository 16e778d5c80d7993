package Devel::Nacre::Peek;

# Reads perl's memory by address. Nothing is ever written.

use v5.26;
use Devel::Nacre::Inert;

my $WORD    = length pack 'p', undef;
my $POINTER = $WORD == 8 ? 'Q' : 'L';

sub bytes_at {
    my ( $address, $length ) = @_;
    return unpack "P$length", pack $POINTER, $address;
}

sub word_at {
    my ( $address, $index ) = @_;
    return unpack $POINTER, unpack "P$WORD", pack $POINTER, $address + $index * $WORD;
}

# AvARRAY. A head is the address of a body, a 32-bit count, 32 bits of flags, and this.
sub array_of {
    my ($array) = @_;
    return word_at( $array + $WORD + 8 );
}

# The packed addresses of an array's elements.
sub elements_of {
    my ($array) = @_;
    my $count = B::AV::FILL( \$array ) + 1 or return q{};
    return bytes_at( array_of($array), $count * $WORD );
}

# Whether an address is among some that are packed.
sub is_among {
    my ( $address, $addresses ) = @_;
    my ( $wanted,  $at )        = ( pack( $POINTER, $address ), -1 );
    while ( ( $at = index $addresses, $wanted, $at + 1 ) >= 0 ) {
        return 1 if $at % $WORD == 0;
    }
    return 0;
}

# What B makes of an address, such as a B::CV.
sub object_at {
    my ( $address, $class ) = @_;
    return bless \$address, $class;
}

1;
