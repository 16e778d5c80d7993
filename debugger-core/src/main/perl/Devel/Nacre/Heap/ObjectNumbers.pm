package Devel::Nacre::Heap::ObjectNumbers;

# Gives a value a number that no other has had, so that it can be told from a later one at the same
# address. The user writes $DB::object{NUMBER}, which is a weak reference to it. A value gets that
# name only when the user is to see it, since a weak reference to an array or a scalar is not harmless.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native    weaken
  Internals::WeakRefs  can_weaken recall remember
  Transport::Requests  register
  Inspect::Referents   referent_at
);

my ( $latest, %number_at, %memo );
my $sweep_at = 1000;

sub _serial_of {
    my ($reference) = @_;
    my $number = $number_at{ 0 + $reference };
    return $number if $number && numbered($number) == $reference;
    _sweep()       if keys %memo > $sweep_at;
    $memo{ ++$latest } = remember($reference);
    return $number_at{ 0 + $reference } = $latest;
}

sub number_of {
    my ($reference) = @_;
    my $number = _serial_of($reference);
    weaken( $DB::object{$number} = $reference ) if !exists $DB::object{$number};
    return $number;
}

# Undef once perl has freed it.
sub numbered {
    my ($number) = @_;
    return exists $DB::object{$number} ? $DB::object{$number} : recall( $memo{$number} );
}

sub all_numbered {
    return map { numbered($_) // () } keys %memo;
}

sub _sweep {
    my @freed = grep { !numbered($_) } keys %memo;
    delete @DB::object{@freed};
    delete @memo{@freed};
    delete @number_at{ grep { !$memo{ $number_at{$_} } } keys %number_at };
    $sweep_at = 1000 + 2 * keys %memo;
    return;
}

sub _number {
    my ( $address, $is_named ) = @_;
    my $reference = referent_at($address) // return 0;
    return $is_named || can_weaken($reference) ? number_of($reference) : _serial_of($reference);
}

register(
    Numbers => sub {
        [ map { _number( $_, $_[0]{named} ) } @{ $_[0]{ids} } ]
    },
    Freed => sub {
        [ grep { !numbered($_) } @{ $_[0]{numbers} } ]
    },
);

1;
