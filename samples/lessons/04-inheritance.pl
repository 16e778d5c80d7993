#!/usr/bin/perl
# Inheritance: which method runs?
#
# Question: Animal and Swimmer both define move. Which one does a Duck use?
# Stop at: the line marked "stop here", and step in.
# Look for: Perl looks in Duck and Bird, and then finds move in Animal. It follows the first
#   parent all the way up before it tries Swimmer.
use strict;
use warnings;

package Animal {
    sub new  { return bless {}, shift }
    sub move { return 'walks' }
}

package Bird {
    use parent -norequire, 'Animal';
}

package Swimmer {
    use parent -norequire, 'Animal';
    sub move { return 'swims' }
}

package Duck {
    use parent -norequire, 'Bird', 'Swimmer';
}

my $duck = Duck->new;
my $how  = $duck->move;    # stop here
print "The duck $how\n";
