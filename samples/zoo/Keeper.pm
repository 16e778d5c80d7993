package Keeper;

use strict;
use warnings;

sub new {
    my ( $class, %fields ) = @_;
    return bless { animals => [], %fields }, $class;
}

sub adopt {
    my ( $self, $animal ) = @_;
    push @{ $self->{animals} }, $animal;
    $animal->set_keeper($self);
    return;
}

sub animals {
    my ($self) = @_;
    return @{ $self->{animals} };
}

sub feed {
    my ( $self, $food ) = @_;
    my $served = 0;
    for my $animal ( $self->animals ) {
        $served += $animal->eat($food);
    }
    return $served;
}

1;
