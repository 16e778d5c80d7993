package Devel::Nacre::Handles;

# The referents that this stop has shown, by address, so that Nacre can ask what is in them.

use v5.26;
use Devel::Nacre::Inert qw(Native::weaken Native::isweak Requests::fail);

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

# How many references to each address are the agent's, and not the program's.
sub borrowed {
    my %count = map { $_ => 1 } keys %held;
    for my $owned (@owned) {
        $count{ 0 + $owned }++;
        for my $slot ( ref $owned eq 'ARRAY' ? \( @{$owned} ) : ref $owned eq 'REF' ? $owned : () ) {
            my $sv = B::svref_2object($slot);
            my $is_copy =
              $slot == $owned || ( ref $sv ne 'B::SPECIAL' && $sv->REFCNT <= 2 + exists $held{ 0 + $slot } );
            $count{ 0 + $slot }++    if $slot != $owned;
            $count{ 0 + ${$slot} }++ if $is_copy && $sv->FLAGS & B::SVf_ROK && !isweak( ${$slot} );
        }
    }
    return \%count;
}

sub release {
    undef %held;
    undef %loose;
    @owned = ();
    return;
}

1;
