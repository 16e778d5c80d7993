package Animal::Dog;

use strict;
use warnings;

use parent 'Animal';

sub sound {
    return 'Woof';
}

sub speak {
    my ($self) = @_;
    my $plain  = $self->SUPER::speak();
    my $tricks = join ' and ', @{ $self->{tricks} };
    return "$plain, and can $tricks";
}

1;
