package Devel::Nacre::Inspect::Referents;

# The referents that this stop has shown, by address, so that Nacre can ask what is in them.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Hashes    slot_addresses
  Internals::Layout    %flag
  Internals::Magic     stored_target tie_of
  Internals::Memory    reference_to
  Internals::Native    reftype
  Internals::WeakRefs  recall remember
  Transport::Requests  fail
  Inspect::Values      %held forget_held
);

my $SVprv_WEAKREF = $flag{SVprv_WEAKREF};

# Shown and no longer held; made by the agent, and held until the stop ends.
my ( %weakened, @owned );

sub hold {
    my ($reference) = @_;
    push @owned, $reference;
    return $reference;
}

sub referent_at {
    my ($address) = @_;
    return $held{$address} // recall( $weakened{$address} );
}

sub required_at {
    my ($address) = @_;
    return referent_at($address) // fail( NOT_FOUND => 'That value is no longer there.' );
}

# Before typed Perl runs, so that what it lets go of is destroyed at once.
sub weaken_shown {
    $weakened{$_} = remember( $held{$_} ) for keys %held;
    forget_held();
    return;
}

# How many references to each address are the agent's, and not the program's. What only the agent
# holds, such as the result of an expression, holds other things on the agent's behalf.
sub agent_references {
    my %count = map { $_ => 1 } keys %held;
    my @todo  = map { 0 + $_ } @owned;
    my %is_done;
    while ( my $address = pop @todo ) {
        next if B::SV::REFCNT( \$address ) > ++$count{$address} || $is_done{$address}++;
        push @todo, addresses_held_by( reference_to($address) );
    }
    return \%count;
}

# The target of a reference, or the references in an array or hash, or in its first slots.
sub addresses_held_by {
    my ( $value, $most ) = @_;
    my $type = reftype $value;
    return                                                                                         if tie_of($value);
    return B::SV::FLAGS( \( 0 + $value ) ) & $SVprv_WEAKREF ? () : 0 + stored_target( 0 + $value ) if $type eq 'REF';
    return grep { B::SV::FLAGS( \$_ ) & B::SVf_ROK } slot_addresses( $value, $most );
}

sub release_shown {
    forget_held();
    undef %weakened;
    @owned = ();
    return;
}

1;
