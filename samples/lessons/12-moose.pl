#!/usr/bin/perl
# Find the bug: a lazy attribute of Moose.
#
# Question: The box was made wider. Why is its area still 6?
# Stop at: the line marked "stop here", and step over three statements.
# Look for: At first the object has no area at all. The first call builds it and keeps it, and it
#   stays 6 when the width becomes 10.
use strict;
use warnings;

package Box {
    use Moose;

    has width  => ( is => 'rw' );
    has height => ( is => 'ro' );
    has area   => ( is => 'ro', lazy => 1, builder => '_build_area', clearer => 'clear_area' );

    sub _build_area {
        my ($self) = @_;
        return $self->width * $self->height;
    }
}

my $box = Box->new( width => 2, height => 3 );

print 'area: ', $box->area, "\n";    # stop here
$box->width(10);
print 'area: ', $box->area, "\n";
print "done\n";

# Answer: A lazy attribute is built once, at its first use. Clear it when what it was built from
#   changes.
# Replace: ( is => 'rw' )
# With: ( is => 'rw', trigger => sub { $_[0]->clear_area } )
# It then prints: area: 30
