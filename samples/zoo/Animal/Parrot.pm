package Animal::Parrot;

use strict;
use warnings;

use parent 'Animal';

sub sound {
    my ($self) = @_;
    my $teacher = $self->{copies};
    return $teacher ? $teacher->sound . '!' : 'Squawk';
}

1;
