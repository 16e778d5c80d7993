#!/usr/bin/perl -T
use strict;
use warnings;
use Scalar::Util 'tainted';

my $input = <STDIN>;
my ($clean) = $input =~ /(\w+)/;
my %both = ( input => $input, clean => $clean );
sub check { my $value = shift; return tainted($value) ? 'tainted' : 'clean' }
print check( $both{$_} ), "\n" for qw(input clean);
eval { eval $input; die $@ if $@ };
print $@;
