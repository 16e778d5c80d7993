use strict;
use warnings;
use Scope::Upper qw(reap localize unwind uplevel want_at :words);

our $setting = 'outer';

sub at_callers_end {
    my $text = shift;
    reap { print "$text\n" } UP SUB;
    return;
}

sub set_in_caller {
    localize '$main::setting', $_[0], UP SUB;
    return;
}

sub return_from_caller {
    unwind @_, SUB UP SUB;
}

sub as_caller {
    return uplevel { ( caller 0 )[3] } SUB UP SUB;
}

sub callers_context {
    return want_at( SUB UP SUB ) ? 'list' : 'scalar';
}

sub task {
    at_callers_end('reaped');
    set_in_caller('inner');
    my $name    = as_caller();
    my $context = callers_context();
    print "$setting $name $context body\n";
    return_from_caller( 1, 2 );
    print "not reached\n";
}
my @got = task();
print "after $setting @got\n";
my $got = task();
print "after $setting $got\n";
