#!/usr/bin/perl
# Find the bug: AUTOLOAD answers every call.
#
# Question: The colour was set. Why does it come back as "none", with no error?
# Stop at: the line marked "stop here". It is reached twice.
# Look for: The second time, $name is 'color'. The object's real keys are colour and size.
use strict;
use warnings;

package Settings {
    our $AUTOLOAD;

    sub new {
        my ( $class, %field ) = @_;
        return bless {%field}, $class;
    }

    sub AUTOLOAD {
        my ($self) = @_;
        my $name = $AUTOLOAD =~ s/.*:://r;
        return $self->{$name} // 'none';    # stop here
    }

    sub DESTROY { }
}

my $settings = Settings->new( colour => 'green', size => 12 );
print 'size: ',   $settings->size,  "\n";
print 'colour: ', $settings->color, "\n";

# Answer: Perl calls AUTOLOAD for any method that it cannot find, so a misspelt name is no longer
#   an error. A careful AUTOLOAD dies when the key does not exist.
# Replace: $settings->color,
# With: $settings->colour,
# It then prints: colour: green
