#!/usr/bin/perl
# A class hierarchy over several files.
# Step into the method calls and watch the objects appear in the graph.
use strict;
use warnings;

use File::Basename qw(dirname);
use lib dirname(__FILE__) . '/zoo';

use Animal::Dog;
use Animal::Parrot;
use Keeper;

my $keeper = Keeper->new( name => 'Night shift' );
my $dog    = Animal::Dog->new( name => 'Rex', tricks => [qw(sit roll)] );
my $parrot = Animal::Parrot->new( name => 'Polly', copies => $dog );

$keeper->adopt($_) for $dog, $parrot;

for my $animal ( $keeper->animals ) {
    my $line = $animal->speak;
    print "$line\n";
}

my $meals = $keeper->feed('biscuits');
print "$meals meals served\n";
