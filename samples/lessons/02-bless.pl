#!/usr/bin/perl
# bless: how a hash becomes an object.
#
# Question: Only $dog is given to bless. Can $other call a method too?
# Stop at: the line marked "stop here", and step over it.
# Look for: The plain hash becomes a Dog. No variable changes: the class belongs to the hash, so
#   $other leads to a Dog as well.
use strict;
use warnings;

package Dog {

    sub speak {
        my ($self) = @_;
        return "$self->{name} says Woof";
    }
}

my $dog   = { name => 'Rex' };
my $other = $dog;

bless $dog, 'Dog';    # stop here

print $other->speak, "\n";
