package Devel::Nacre::Handles;

# The referents that this stop has shown, by address, so that Nacre can ask what is in them.

use v5.26;
use Devel::Nacre::Inert qw(Native::weaken Native::isweak Native::reftype Requests::fail);

# Shown and held; shown and held only weakly; made by the agent, and held until the stop ends.
our %held;
my ( %loose, @owned );

sub own {
    my ($reference) = @_;
    push @owned, $reference;
    return $reference;
}

sub referent_at {
    my ($address) = @_;
    return $held{$address} // $loose{$address};
}

sub required_at {
    my ($address) = @_;
    return referent_at($address) // fail( NOT_FOUND => 'That value is no longer there.' );
}

# Before typed Perl runs, so that what it lets go of is destroyed at once.
sub loosen {
    weaken( $loose{$_} = $held{$_} ) for keys %held;
    undef %held;
    return;
}

# How many references to each address are the agent's, and not the program's. What only the agent
# holds, such as the result of an expression, holds other things on the agent's behalf.
sub borrowed {
    my %count = map { $_ => 1 } keys %held;
    my @todo  = map { 0 + $_ } @owned;
    my %is_done;
    while ( my $address = pop @todo ) {
        next if B::SV::REFCNT( \$address ) > ++$count{$address} || $is_done{$address}++;
        push @todo, _addresses_in( Devel::Nacre::Memory::reference_to($address) );
    }
    return \%count;
}

sub _addresses_in {
    my ($value) = @_;
    my $type = reftype $value;
    return                                          if Devel::Nacre::Values::tie_of($value);
    return isweak( ${$value} ) ? () : 0 + ${$value} if $type eq 'REF';
    return                                          if $type ne 'HASH' && $type ne 'ARRAY';

    # Before 5.28, listing a whole array could fetch its tied elements.
    return map { 0 + \$_ }
      grep     { !tied $_ && ref }
      $type eq 'HASH' ? values %{$value} : @{$value}[ grep { exists $value->[$_] } 0 .. $#{$value} ];
}

sub release {
    undef %held;
    undef %loose;
    @owned = ();
    return;
}

1;
