package Devel::Nacre::Control::Returns;

# What a sub has returned, to be shown at the next stop. Holding the values until then would put off
# their destruction, so they are described at once. One that is still there, and looks the same, is
# then shown as itself. Any other is shown from its description, under its address plus one.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory   is_alive reference_to
  Inspect::Referents  referent_at
  Inspect::Slots      contents_of
  Inspect::Values     $USUAL_LENGTH scalar_json unavailable
);

my $MOST_VALUES  = 50_000;
my $LONGEST_TEXT = 1_000_000;
my $MOST_SLOTS   = 5000;
my $TARGET       = qr/"target":[{]"id":(\d+)/;

sub _contents {
    my ( $reference, $room ) = @_;
    return contents_of( $reference, 0, $room, $USUAL_LENGTH, 0 );
}

sub _flags { my ($address) = @_; return B::SV::FLAGS( \$address ) & ~B::SVs_TEMP }

# Takes references to the values.
sub describe_returned {
    my @references = @_;
    my $more       = () = @references > $MOST_VALUES ? splice @references, $MOST_VALUES : ();
    my @values = ( ( map { scalar_json( $_, $LONGEST_TEXT ) } @references ), $more ? unavailable("$more more") : () );
    my ( $room, %described ) = $MOST_SLOTS;
    my @todo = map { /$TARGET/ } @values;
    while ( $room > 0 && ( my $address = shift @todo ) ) {
        next if $described{$address};
        my ( $json, $used, $onward ) = _contents( referent_at($address) // next, $room );
        $described{$address} = { json => $json, room => $room, flags => _flags($address) };
        push @todo, @{$onward};
        $room -= $used;
    }
    return { values => \@values, described => \%described };
}

sub _is_still_there {
    my ( $address, $then ) = @_;
    return 0 if !$then || !is_alive($address) || _flags($address) != $then->{flags};
    my ($json) = _contents( reference_to($address), $then->{room} );
    return $json eq $then->{json};
}

sub _as_gone {
    my ($json) = @_;
    return $json =~ s/"id":\K(\d+)/$1 + 1/ger;
}

# The values and contents of a nacre.protocol.data.Returned.
sub returned_fields {
    my ($seen) = @_;
    my ( $described, @values, $is_any_gone ) = $seen->{described};
    for my $value ( @{ $seen->{values} } ) {
        my ($address) = $value =~ $TARGET;
        my $is_gone = $address && !_is_still_there( 0 + $address, $described->{$address} );
        push @values, \( $is_gone ? _as_gone($value) : $value );
        $is_any_gone ||= $is_gone;
    }
    return ( values => \@values, gone => [ map { \_as_gone( $_->{json} ) } $is_any_gone ? values %{$described} : () ] );
}

1;
