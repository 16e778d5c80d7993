package Animal;

use strict;
use warnings;

use Scalar::Util qw(weaken);

our $VERSION = '1.0';
our $BORN    = 0;

sub new {
    my ( $class, %fields ) = @_;
    my $self = bless { meals => 0, %fields }, $class;
    $BORN++;
    return $self;
}

sub name {
    my ($self) = @_;
    return $self->{name};
}

sub sound {
    return 'nothing';
}

sub speak {
    my ($self) = @_;
    my $sound = $self->sound;
    return $self->name . " says $sound";
}

# The keeper holds the animal, so the link back is weak.
sub set_keeper {
    my ( $self, $keeper ) = @_;
    weaken( $self->{keeper} = $keeper );
    return;
}

sub eat {
    my ( $self, $food ) = @_;
    $self->{last_meal} = $food;
    return ++$self->{meals};
}

1;
