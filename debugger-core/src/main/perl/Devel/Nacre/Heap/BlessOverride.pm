package Devel::Nacre::Heap::BlessOverride;

# Puts a sub in the place of perl's bless before the program is compiled, and withdraws it before anything
# could tell it by its name.

use v5.26;
use Devel::Nacre::Pragma qw(
  Inspect::FilePaths  read_file
);

# The glob that compiled calls go through, and whether calls that are compiled now will.
my ( $glob, $is_installed );

my ( $override, %is_read );

sub install_override {
    my ($sub) = @_;
    return if exists $CORE::GLOBAL::{bless} || exists $INC{'Safe.pm'} || _mentions_override($0);
    no strict 'refs';
    ( $override, $glob, $is_installed ) = ( $sub, \*{'CORE::GLOBAL::bless'}, 1 );
    *{$glob} = $override;
    return;
}

# What is compiled from now on gets perl's own bless. The calls that have been compiled are still seen.
sub withdraw_override {
    return if !$is_installed;
    $is_installed = 0;
    return if *{$glob}{CODE} != $override;
    delete $CORE::GLOBAL::{bless};
    *{$glob} = \&without_prototype;
    return;
}

# The calls that have been compiled get perl's own bless too.
sub remove_override {
    withdraw_override();
    *{$glob} = \&CORE::bless if $glob && *{$glob}{CODE} == \&without_prototype;
    return;
}

# Perl has begun to compile a file. If that has an override of its own, it must find the name unused.
sub withdraw_if_overridden_in {
    my ($file) = @_;
    withdraw_override() if $is_installed && index( $file, '(' ) && !$is_read{$file}++ && _mentions_override($file);
    return;
}

sub _mentions_override {
    my ($file) = @_;
    local ( $!, $^E );
    my $text = read_file($file) // return 0;
    return scalar $text =~ /(?<!&CORE::)GLOBAL::bless/;
}

sub without_prototype : lvalue { goto &{$override} }

1;
