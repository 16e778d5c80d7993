package Devel::Nacre::ClassBuilders;

# Notices when Moose, Moo or Role::Tiny installs or modifies a method, which perl does not report.
# While a breakpoint depends on that, some statements of the subs that do it are armed.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now Placing::add_spot Placing::lift Stashes::code_named Sources::lines_of Ops::index_of Statements::owner_of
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

# By the name of the installer.
my %lookout;

my $afterwards = { on_hit => sub { Devel::Nacre::Breakpoints::follow_names() } };

sub watch {
    my ($is_wanted) = @_;
    if ( !$is_wanted ) {
        lift( delete $lookout{$_} ) for keys %lookout;
        return;
    }
    _post($_) for grep { !$lookout{$_} } @INSTALLERS;
    return;
}

sub _look {
    push @{ $now{due} }, { breakpoint => $afterwards };
    return;
}

sub _post {
    my ($name) = @_;
    my $cv = B::svref_2object( code_named($name) // return );
    return if $cv->XSUB || !${ $cv->ROOT };
    my @statements = @{ index_of( $cv->ROOT, $cv->PADLIST )->{statements} } or return;
    my $lines      = lines_of( $statements[0]{file} ) // [];
    my $lookout    = $lookout{$name} = { on_hit => \&_look, spots => [] };
    add_spot( $lookout, { %{$_}, owner => owner_of($cv) } )
      for grep { $_ == $statements[-1] || $lines->[ $_->{line} ] =~ $INSTALLS } @statements;
    return;
}

1;
