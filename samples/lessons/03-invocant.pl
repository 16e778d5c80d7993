#!/usr/bin/perl
# Find the bug: the first argument of a method.
#
# Question: The first deposit works. Why does the second one die?
# Stop at: the line marked "stop here". It is reached twice.
# Look for: The first time, $self is an Account. The second time, it is the string 'Account'.
use strict;
use warnings;

package Account {

    sub new {
        my ($class) = @_;
        return bless { balance => 0 }, $class;
    }

    sub deposit {
        my ( $self, $amount ) = @_;
        return $self->{balance} += $amount;    # stop here
    }
}

my $account = Account->new;
$account->deposit(10);
Account->deposit(5);
print "balance: $account->{balance}\n";

# Answer: Whatever stands before the arrow becomes the first argument. A class name is only a
#   string, and has no balance.
# Replace: Account->deposit(5)
# With: $account->deposit(5)
# It then prints: balance: 15
