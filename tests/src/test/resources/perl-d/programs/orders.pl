use strict;
use warnings;
use Stock;

our $count = 0;
our @queue = ( 'tea', 'jam', 'oats' );
our %price = ( tea => 3, jam => 5, oats => 2 );

# What one line of an order costs.
sub cost {
    my ( $item, $number ) = @_;
    my $sum = $price{$item} * $number;
    $count++;
    return $sum;
}

sub order {
    my @costs;
    for my $item (@_) {
        push @costs, cost( $item, 2 );
    }
    return @costs;
}

sub note { $count += 10; return }

my $double = sub {
    my ($n) = @_;
    return 2 * $n;
};

my $stock = Stock->new( shelf => 'top' );
my @costs = order(@queue);
my $first = cost(
    'tea',
    1,
);
note();
$stock->put('tea');
my $twice = $double->($first);
my $done = "done $twice\n";
