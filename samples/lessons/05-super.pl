#!/usr/bin/perl
# Find the bug: a subclass and SUPER.
#
# Question: Why does a new Circle not say that it is round?
# Stop at: the line marked "stop here".
# Look for: $class is 'Circle', but the object that SUPER::new made is a Shape. Go back a step to
#   see where it got that class.
use strict;
use warnings;

package Shape {

    sub new {
        my ( $class, %field ) = @_;
        return bless {%field};
    }

    sub describe { return 'a shape' }
}

package Circle {
    use parent -norequire, 'Shape';

    sub new {
        my ( $class, $radius ) = @_;
        my $self = $class->SUPER::new( radius => $radius );
        return $self;    # stop here
    }

    sub describe {
        my ($self) = @_;
        return $self->SUPER::describe() . ' that is round';
    }
}

my $circle = Circle->new(2);
print $circle->describe, "\n";

# Answer: With one argument, bless uses the package that it is written in, whichever class was
#   asked for.
# Replace: bless {%field};
# With: bless {%field}, $class;
# It then prints: a shape that is round
