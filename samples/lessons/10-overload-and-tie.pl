#!/usr/bin/perl
# Overloading and ties: calls that you cannot see.
#
# Question: The marked line has no call in it. Which subs does it run?
# Stop at: the line marked "stop here", and keep stepping in.
# Look for: The + runs Money::add, and the = runs Logged::STORE. $total has no value of its own:
#   the object behind its tie keeps one.
use strict;
use warnings;

package Money {
    use overload '+' => \&add, q{""} => \&as_text;

    sub new     { return bless { cents => $_[1] }, $_[0] }
    sub add     { return Money->new( $_[0]{cents} + $_[1]{cents} ) }
    sub as_text { return sprintf '%.2f', $_[0]{cents} / 100 }
}

package Logged {
    sub TIESCALAR { return bless { writes => 0 }, $_[0] }
    sub FETCH     { return $_[0]{value} }

    sub STORE {
        my ( $self, $value ) = @_;
        $self->{writes}++;
        $self->{value} = $value;
        return;
    }
}

my $tea  = Money->new(250);
my $cake = Money->new(325);
tie my $total, 'Logged';

$total = $tea + $cake;    # stop here

print "total: $total\n";
