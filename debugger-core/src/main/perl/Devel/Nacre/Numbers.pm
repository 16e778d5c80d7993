package Devel::Nacre::Numbers;

# Gives a value a number that no other has had, so that it can be told from a later one at the same
# address. The user writes $DB::object{NUMBER}, which is a weak reference to it.

use v5.26;
use Devel::Nacre::Inert qw(Requests::register Handles::referent_at Native::weaken);

my ( $latest, %number_at );
my $sweep_at = 1000;

sub number_of {
    my ($reference) = @_;
    my $number = $number_at{ 0 + $reference };
    return $number if $number && $DB::object{$number} == $reference;
    _sweep()       if keys %DB::object > $sweep_at;
    weaken( $DB::object{ ++$latest } = $reference );
    return $number_at{ 0 + $reference } = $latest;
}

# Undef once perl has freed it.
sub numbered {
    my ($number) = @_;
    return $DB::object{$number};
}

sub all_numbered {
    return grep { defined } values %DB::object;
}

sub _sweep {
    delete @DB::object{ grep { !$DB::object{$_} } keys %DB::object };
    delete @number_at{ grep { !$DB::object{ $number_at{$_} } } keys %number_at };
    $sweep_at = 1000 + 2 * keys %DB::object;
    return;
}

sub _number {
    my ($address) = @_;
    return number_of( referent_at($address) // return 0 );
}

register(
    Numbers => sub {
        [ map { _number($_) } @{ $_[0]{ids} } ]
    },
    Freed => sub {
        [ grep { !numbered($_) } @{ $_[0]{numbers} } ]
    },
);

1;
