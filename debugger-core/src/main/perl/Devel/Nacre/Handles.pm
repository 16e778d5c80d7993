package Devel::Nacre::Handles;

# The referents that this stop has shown, by address, so that Nacre can ask what is in them.

use v5.26;
use Devel::Nacre::Inert qw(Native::weaken Requests::fail);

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

sub release {
    undef %held;
    undef %loose;
    @owned = ();
    return;
}

1;
