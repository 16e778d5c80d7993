#!/usr/bin/perl
# References: two names for one array.
#
# Question: After the push, which of $list, $same and $copy has three items?
# Stop at: the line marked "stop here".
# Look for: Two arrows lead to one array, from $list and $same. $copy has an array of its own,
#   which still has two items.
use strict;
use warnings;

my $list = [ 'tea', 'milk' ];
my $same = $list;
my $copy = [ @{$list} ];

push @{$same}, 'bread';

print "list: @{$list}\n";    # stop here
print "copy: @{$copy}\n";
