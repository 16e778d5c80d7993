#!/usr/bin/perl
# Closures: subs that remember.
#
# Question: make_counter has returned twice. Where is $count now, and how many are there?
# Stop at: the line marked "stop here".
# Look for: Each closure holds a $count of its own. That of $tickets is 2, and that of $pages
#   is 101.
use strict;
use warnings;

sub make_counter {
    my ($count) = @_;
    return sub { return ++$count };
}

my $tickets = make_counter(0);
my $pages   = make_counter(100);

$tickets->();
$tickets->();
$pages->();

print 'next ticket: ', $tickets->(), "\n";    # stop here
