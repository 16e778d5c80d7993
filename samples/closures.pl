#!/usr/bin/perl
# Two counters made by one sub. Each holds its own $count, and both share $calls.
use strict;
use warnings;

my $calls = 0;

sub make_counter {
    my ( $count, $step ) = @_;
    return sub {
        $calls++;
        $count += $step;
        return $count;
    };
}

my $by_one = make_counter( 0,   1 );
my $by_ten = make_counter( 100, 10 );

for my $round ( 1 .. 3 ) {
    my $small = $by_one->();
    my $large = $by_ten->();
    print "round $round: $small and $large\n";
}
print "$calls calls in all\n";
