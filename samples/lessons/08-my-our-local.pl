#!/usr/bin/perl
# my, our and local: who sees which variable?
#
# Question: Two subs each set $level before they call report. Which value does report see?
# Stop at: the line marked "stop here". It is reached three times.
# Look for: $level is 'global', then 'local', then 'global' again. The caller's "my $level" is
#   another variable. "local" gives the package variable a new value until its block ends.
use strict;
use warnings;

our $level = 'global';

sub report {
    print "report sees $level\n";    # stop here
    return;
}

sub with_my {
    my $level = 'my';
    return report();
}

sub with_local {
    local $level = 'local';
    return report();
}

with_my();
with_local();
report();
