package Devel::Nacre::Compartments;

# Lets the agent work while a Safe compartment is in force. Perl then looks up every name in the
# compartment's own main::, which has neither the classes of B nor the agent. So copies of those are
# put there for the length of a visit.

use v5.26;
use Devel::Nacre::Inert qw(State::%now);

my @TOP_PACKAGES = qw(B:: Devel::);

# What typed Perl names, and the agent's classes.
my @NAMED = map { "${_}::" } qw(Compile Inert Native Lexicals Tripwire Signals Compartments);

sub _root {
    no strict 'refs';
    return \%{'main::'};
}

sub is_in_force { return _root() != \%main:: }

sub _copy {
    my ( $package, $stash ) = @_;
    no strict 'refs';
    for my $name ( grep { !/::\z/ && ref \$stash->{$_} eq 'GLOB' } keys %{$stash} ) {
        if ( $name eq 'ISA' ) { @{"${package}ISA"} = @{ *{ $stash->{ISA} }{ARRAY} // [] } }
        else                  { *{"$package$name"} = $stash->{$name} }
    }
    return;
}

# Returns an object that takes the copies away again, or whatever stands for them already.
sub enter {
    return $now{compartment} if $now{compartment} || !is_in_force();
    my $root = _root();
    my @new  = grep { !exists $root->{$_} } @TOP_PACKAGES;
    _copy( "B::$_", *{ $B::{$_} }{HASH} ) for grep { /::\z/ } keys %B::;
    _copy( "Devel::Nacre::$_", *{ $Devel::Nacre::{$_} }{HASH} ) for @NAMED;
    return bless [ $root, @new ], __PACKAGE__;
}

sub DESTROY {
    my ($self) = @_;
    my ( $root, @new ) = @{$self};
    delete *{ $root->{'Devel::'} }{HASH}->{'Nacre::'};
    delete @{$root}{@new};
    return;
}

1;
