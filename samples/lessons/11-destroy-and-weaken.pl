#!/usr/bin/perl
# Find the bug: inside-out objects that will not go.
#
# Question: The block has ended. Why has DESTROY not run for either person?
# Stop at: the line marked "stop here".
# Look for: The fields of these objects are kept in the hashes %name and %friend. Each still has
#   two entries, and through %friend each person holds the other.
use strict;
use warnings;

my ( %name, %friend );

package Person {
    use Scalar::Util qw(refaddr weaken);

    sub new {
        my ( $class, $name ) = @_;
        my $self = bless \( my $nothing ), $class;
        $name{ refaddr $self } = $name;
        return $self;
    }

    sub befriend {
        my ( $self, $other ) = @_;
        $friend{ refaddr $self } = $other;
        return;
    }

    sub DESTROY {
        my ($self) = @_;
        delete $name{ refaddr $self };
        delete $friend{ refaddr $self };
        return;
    }
}

{
    my $first  = Person->new('first');
    my $second = Person->new('second');
    $first->befriend($second);
    $second->befriend($first);
}
print 'people left: ', scalar( keys %name ), "\n";    # stop here

# Answer: Perl destroys an object when its last strong reference goes, and in a cycle that never
#   happens. A weak reference does not count.
# Replace: $friend{ refaddr $self } = $other;
# With: weaken( $friend{ refaddr $self } = $other );
# It then prints: people left: 0
