package Devel::Nacre::Control::Returns;

# What a sub has returned, to be shown at the next stop. Holding the values until then would put off
# their destruction, so they are described at once. One that is still there, and looks the same, is
# then shown as itself. Any other is shown from its description, under its address plus one. The
# number of the call goes in front of that, since several may have returned something at one address.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Magic    tie_of
  Internals::Memory   is_alive reference_to
  Internals::Native   reftype
  Inspect::Referents  referent_at
  Inspect::Slots      contents_of
  Inspect::Values     $USUAL_LENGTH referent_json scalar_json unavailable
);

# How many values, characters and slots are described, and the most keys of a hash that is.
my %IN_FULL = ( values => 50_000, text => 1_000_000, slots => 5000 );
my %BRIEFLY = ( values => 100,    text => $USUAL_LENGTH, slots => 150, keys => 1000 );

my $TARGET = qr/"target":[{]"id":(\d+)/;

# With no room, this is only what the referent is.
sub _contents {
    my ( $reference, $room ) = @_;
    return $room ? contents_of( $reference, 0, $room, $USUAL_LENGTH, 0 ) : ( referent_json($reference), 0, [] );
}

sub _flags { my ($address) = @_; return B::SV::FLAGS( \$address ) & ~B::SVs_TEMP }

# These take references to the values.
sub describe_returned { my @references = @_; return _describe( \%IN_FULL, @references ) }
sub describe_briefly  { my @references = @_; return _describe( \%BRIEFLY, @references ) }

# Even the first page of a hash needs all its keys sorted.
sub _has_more_keys {
    my ( $reference, $most ) = @_;
    return $most && reftype($reference) eq 'HASH' && !tie_of($reference) && %{$reference} > $most;
}

sub _describe {
    my ( $most, @references ) = @_;
    my $more   = () = @references > $most->{values} ? splice @references, $most->{values} : ();
    my @values = ( ( map { scalar_json( $_, $most->{text} ) } @references ), $more ? unavailable("$more more") : () );
    my ( $room, %described ) = $most->{slots};
    my @todo     = map { /$TARGET/ } @values;
    my $returned = @todo;
    while ( ( $returned-- > 0 || $room > 0 ) && ( my $address = shift @todo ) ) {
        next if $described{$address};
        my $referent = referent_at($address) // next;
        my $given    = _has_more_keys( $referent, $most->{keys} ) ? 0 : $room;
        my ( $json, $used, $onward ) = _contents( $referent, $given );
        $described{$address} = { json => $json, room => $given, flags => _flags($address) };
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
    my ( $json, $number ) = @_;
    return $json =~ s/"id":\K(\d+)/$number ? sprintf '%u%015u', $number, $1 + 1 : $1 + 1/ger;
}

# The values and contents of a nacre.protocol.data.Returned.
sub returned_fields {
    my ( $seen, $number ) = @_;
    my ( $described, @values, $is_any_gone ) = $seen->{described};
    for my $value ( @{ $seen->{values} } ) {
        my ($address) = $value =~ $TARGET;
        my $is_gone = $address && !_is_still_there( 0 + $address, $described->{$address} );
        push @values, \( $is_gone ? _as_gone( $value, $number ) : $value );
        $is_any_gone ||= $is_gone;
    }
    my @gone = grep { $_->{room} } $is_any_gone ? values %{$described} : ();
    return ( values => \@values, gone => [ map { \_as_gone( $_->{json}, $number ) } @gone ] );
}

1;
