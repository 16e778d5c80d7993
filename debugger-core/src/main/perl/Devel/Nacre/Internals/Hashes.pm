package Devel::Nacre::Internals::Hashes;

# Reads hashes without moving the program's "each" iterator or setting off their magic.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Layout  %flag %is_known %offset %size
  Internals::Magic   has_foreign_magic runs_code tie_of
  Internals::Memory  addresses_in packed_addresses
  Internals::Native  reftype
);

my $HEADS_AT_ONCE = 256;

# Runs the program's "each" loop over a hash to its end. Returns how many keys it had left, or
# nothing if there is no such loop.
sub exhaust_iterator {
    my ($hash) = @_;
    return if B::svref_2object($hash)->RITER == -1;
    my $remaining = 0;
    $remaining++ while defined each %{$hash};
    return $remaining;
}

# Walks up to where that loop was.
sub restore_iterator {
    my ( $hash, $remaining ) = @_;
    my $size = keys %{$hash};
    scalar each %{$hash} for 1 .. $size - $remaining;
    return;
}

# A hash's keys, or only the first of them. The program's place in an "each" loop is kept.
sub keys_of {
    my ( $hash, $most ) = @_;
    my $remaining = exhaust_iterator($hash);
    my @keys;
    if ( defined $most ) {
        while ( @keys < $most ) { push @keys, scalar each %{$hash} // last }
    }
    else {
        @keys = keys %{$hash};
    }
    keys %{$hash};
    restore_iterator( $hash, $remaining ) if defined $remaining;
    return splice @keys;
}

# References to the values of some keys that a hash has. Perl tells a hash's magic of each key that is
# looked up, but not of a walk through its values.
sub entries_at {
    my ( $hash, $keys ) = @_;
    return map { exists $hash->{$_} ? \( ( $hash->{$_} )[0] ) : undef } @{$keys} if !has_foreign_magic($hash);
    my $remaining = exhaust_iterator($hash);
    my %entry;
    @entry{ keys %{$hash} } = \( values %{$hash} );
    restore_iterator( $hash, $remaining ) if defined $remaining;
    return @entry{ @{$keys} };
}

# What some keys and indexes lead to, one after another. Undef if it is not there, or reading it would run code.
sub value_under {
    my ( $value, @keys ) = @_;
    for my $key (@keys) {
        my $type = ref $value && !tie_of($value) && reftype $value;
        my ($slot) =
            $type eq 'HASH'                                                ? entries_at( $value, [$key] )
          : $type eq 'ARRAY' && $key =~ /\A\d+\z/ && exists $value->[$key] ? \$value->[$key]
          :                                                                  ();
        $value = $slot && !runs_code($slot) ? ${$slot} : undef;
    }
    return $value;
}

# The addresses of the values of a hash or array that is not tied, or of the first of them. An array
# that does not count its elements as references has none that can be trusted.
sub slot_addresses {
    my ( $container, $most ) = @_;
    my $type = reftype $container;
    return map { $_ ? 0 + $_ : () } entries_at( $container, [ keys_of( $container, $most ) ] ) if $type eq 'HASH';
    return if $type ne 'ARRAY' || !( B::SV::FLAGS( \( 0 + $container ) ) & $flag{SVpav_REAL} );
    return grep { $_ } addresses_in( $container, $most );
}

# How many elements an array has, up to a limit, if reading those runs no magic. Otherwise 0.
sub plain_elements {
    my ( $array, $most ) = @_;
    my $flags = B::SV::FLAGS( \( 0 + $array ) );
    return 0 if !$is_known{heads} || $flags & B::SVs_GMG || !( $flags & $flag{SVpav_REAL} );
    my $elements = packed_addresses( 0 + $array, $most );
    my $head     = pack "x$offset{sv_flags} L", B::SVs_GMG;
    my $read     = ( 'P' . length $head ) x $HEADS_AT_ONCE;
    for my $some ( unpack '(a' . $HEADS_AT_ONCE * $size{pointer} . ')*', $elements ) {
        return 0 if ( join( q{}, unpack $read, $some ) & $head x $HEADS_AT_ONCE ) =~ tr/\0//c;
    }
    return length($elements) / $size{pointer};
}

1;
