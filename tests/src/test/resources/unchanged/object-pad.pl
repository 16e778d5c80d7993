use v5.36;
use Object::Pad;

role Described {
    method describe { return $self->count . ' items, ' . $self->total }
}

class Basket {
    field $fee :param :reader;
    field @prices;
    field %seen;
    ADJUST { $seen{made} = 1 }

    method add ( $price, $times = 1 ) {
        push @prices, ($price) x $times;
        return $self;
    }
    method count { scalar @prices }

    method total {
        my $sum = $fee;
        $sum += $_ for @prices;
        return $sum;
    }
    method counter { return method { ++$seen{counted} } }
    method DESTROY { say 'freed' }
}

class GiftBasket :isa(Basket) :does(Described) {
    method total :override { return 1 + $self->SUPER::total }
}

my $basket = GiftBasket->new( fee => 2 );
$basket->add(3)->add( 5, 2 );
say $basket->describe;
my $counter = $basket->counter;
say $basket->$counter for 1, 2;
eval { Basket->count };
print $@;
eval { $basket->add };
print $@;
undef $basket;
say 'end';
