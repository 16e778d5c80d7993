package Devel::Nacre::Internals::Compartments;

# Lets the agent work while a Safe compartment is in force. Perl then looks up every name in the
# compartment's own main::, which has neither the classes of B nor the agent. So copies of those are
# put there for the length of a visit.

use v5.26;
use Devel::Nacre::Pragma;

my @TOP_PACKAGES = qw(B:: Devel::);

# Whether the copies are in place.
our $has_compartment_copies;

my ( %shared, %set_aside );

# Takes the packages that generated Perl names, and those that are looked up as classes.
sub share_with_compartments {
    my (@packages) = @_;
    no strict 'refs';
    $shared{"${_}::"} = \%{"${_}::"} for @packages;
    return;
}

sub _root {
    no strict 'refs';
    return \%{'main::'};
}

sub is_in_compartment { return _root() != \%main:: }

sub _copy {
    my ( $package, $stash ) = @_;
    no strict 'refs';
    for my $name ( grep { !/::\z/ && ref \$stash->{$_} eq 'GLOB' } keys %{$stash} ) {
        if ( $name eq 'ISA' ) { @{"${package}ISA"} = @{ *{ $stash->{ISA} }{ARRAY} // [] } }
        else                  { *{"$package$name"} = $stash->{$name} }
    }
    return;
}

# Returns whether they are there now. The compartment's own packages of those names are set aside, so
# that its code can neither reach the copies nor be called in their place.
sub _enter {
    return 0 if $has_compartment_copies || !is_in_compartment();
    my $root = _root();
    %set_aside = map { $_ => *{ delete $root->{$_} }{HASH} } grep { ref \$root->{$_} eq 'GLOB' }
      grep { exists $root->{$_} } @TOP_PACKAGES;
    _copy( "B::$_", *{ $B::{$_} }{HASH} ) for grep { /::\z/ } keys %B::;
    _copy( $_,      $shared{$_} )         for keys %shared;
    return 1;
}

sub _leave {
    delete @{ _root() }{@TOP_PACKAGES};
    no strict 'refs';
    *{$_} = delete $set_aside{$_} for keys %set_aside;
    return;
}

# An exit from inside leaves the compartment's packages in perl's cache of names, where a method call in an
# END block would find them after they have been erased. This object is freed in between, as a temporary.
my @cache_clearers = bless [], __PACKAGE__;

sub exit_with {
    my ($status) = @_;
    exit( ( $status, $has_compartment_copies ? shift @cache_clearers : () )[0] );
}

# Perl empties that cache whenever it makes a handle.
sub DESTROY {
    local $!;
    opendir my $unused, q{} if ${^GLOBAL_PHASE} ne 'DESTRUCT';
    return;
}

# Runs some work with the copies in place, if it needs them.
sub with_own_packages {
    my ($work) = @_;
    return $work->() if !_enter();
    local $has_compartment_copies = 1;
    my $result = $work->();
    _leave();
    return $result;
}

1;
