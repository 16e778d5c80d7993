package Devel::Nacre::Control::ClassBuilders;

# Notices when Moose, Moo or Role::Tiny installs or modifies a method, which perl does not report.
# While a breakpoint depends on that, some statements of the subs that do it are armed.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Ops       index_of
  Internals::Stashes   code_named lines_of
  Inspect::Statements  owner_of
  Control::Pending     call_at_next_statement
  Control::Placement   add_spot remove_spots
);

my @INSTALLERS = qw(
  Class::MOP::Mixin::HasMethods::add_method
  Class::MOP::Method::Wrapped::add_before_modifier
  Class::MOP::Method::Wrapped::add_around_modifier
  Class::MOP::Method::Wrapped::add_after_modifier
  Class::Method::Modifiers::install_modifier
  Moo::_Utils::_install_coderef
  Role::Tiny::_install_methods
  Sub::Defer::undefer_sub
);

# An assignment to a glob, or an addition to a list of modifiers.
my $INSTALLS = qr/^\s*(?:[*]\S+\s*=|(?:push|unshift)\b)/;

# Internal breakpoints, by the name of the installer.
my %breakpoint_on;

my $method_installed;

# The sub is called at the statement after one that may have installed a method.
sub on_method_installed {
    ($method_installed) = @_;
    return;
}

sub watch_class_builders {
    my ($is_wanted) = @_;
    if ( !$is_wanted ) {
        remove_spots( delete $breakpoint_on{$_} ) for keys %breakpoint_on;
        return;
    }
    _arm_installer($_) for grep { !$breakpoint_on{$_} } @INSTALLERS;
    return;
}

sub _on_hit {
    call_at_next_statement($method_installed);
    return;
}

sub _arm_installer {
    my ($name) = @_;
    my $cv = B::svref_2object( code_named($name) // return );
    return if $cv->XSUB || !${ $cv->ROOT };
    my @statements = @{ index_of( $cv->ROOT, $cv->PADLIST )->{statements} } or return;
    my $lines      = lines_of( $statements[0]{file} ) // [];
    my $breakpoint = $breakpoint_on{$name} = { on_hit => \&_on_hit, spots => [] };
    add_spot( $breakpoint, { %{$_}, owner => owner_of($cv) } )
      for grep { $_ == $statements[-1] || $lines->[ $_->{line} ] =~ $INSTALLS } @statements;
    return;
}

1;
