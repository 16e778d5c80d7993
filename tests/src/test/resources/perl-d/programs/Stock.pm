package Store;
use strict;

our $VERSION = '0.5';

sub new {
    my ( $class, %fields ) = @_;
    return bless { items => [], %fields }, $class;
}

sub size { return scalar @{ $_[0]{items} } }

package Stock;

our @ISA     = ('Store');
our $VERSION = '1.20';

sub put {
    my ( $self, $item ) = @_;
    push @{ $self->{items} }, $item;
    return $self;
}

1;
