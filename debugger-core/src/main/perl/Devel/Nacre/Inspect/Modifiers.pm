package Devel::Nacre::Inspect::Modifiers;

# Looks through the wrapper that Moose or Class::Method::Modifiers puts in the place of a method.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native   reftype
  Internals::Pads     captured_by
  Internals::Stashes  name_of package_variable
  Inspect::Sources    is_library
);

sub _captured {
    my ( $sub, $name ) = @_;
    my %captured = reftype($sub) eq 'CODE' ? captured_by($sub) : ();
    return $captured{$name} && ${ $captured{$name} };
}

sub _layers {
    my ( $before, $around, $original, $after ) = @_;
    return (
        ( map { [ before => $_ ] } @{$before} ),
        ( map { [ around => $_ ] } @{$around} ),
        [ original => $original ],
        ( map { [ after => $_ ] } @{$after} ),
    );
}

sub _moose_layers {
    my ($sub) = @_;
    return if B::svref_2object($sub)->FILE !~ m{Class/MOP/Method/Wrapped[.]pm\z};
    my $table = _captured( $sub, '$modifier_table' ) or return;
    return _layers( $table->{before}, $table->{around}{methods}, $table->{orig}, $table->{after} );
}

# Each "around" is a closure over the next. Only they lead to an original that is inherited.
sub _moo_layers {
    my ($sub) = @_;
    my $cache = package_variable( 'Class::Method::Modifiers', '%MODIFIER_CACHE' ) or return;
    my ( $class, $name ) = name_of( B::svref_2object($sub) ) =~ /\A(.*)::(.+)\z/s or return;
    my $table = $cache->{$class} && $cache->{$class}{$name} or return;
    return if _captured( $sub, '$wrapped' ) != \$table->{wrapped};
    my $original = $table->{wrapped};
    $original = _captured( $original, '$method' ) for 1 .. @{ $table->{around} };
    return _layers( $table->{before}, $table->{around}, $original, $table->{after} );
}

# The modifiers and the original of a wrapper, each as a kind and a sub, in the order in which they
# begin. Nothing for another sub.
sub layers_of {
    my ($sub) = @_;
    return if reftype($sub) ne 'CODE' || B::svref_2object($sub)->XSUB;
    return grep { reftype( $_->[1] ) eq 'CODE' } _moose_layers($sub), _moo_layers($sub);
}

# The sub that was given to Moose's "override" or "augment", if one of them made this method.
sub overriding_body {
    my ($sub) = @_;
    return if B::svref_2object($sub)->FILE !~ m{Moose/Meta/Method/(?:Overridden|Augmented)[.]pm\z};
    return _captured( $sub, '$method' );
}

# The subs of a wrapper, and of the wrappers within it.
sub _parts_of {
    my ($sub) = @_;
    return map { ( $_->[1], _parts_of( $_->[1] ) ) } layers_of($sub);
}

# The first of them that the user wrote, as a B::CV.
sub first_own_part {
    my ($sub) = @_;
    my ($first) =
      grep { !$_->XSUB && ${ $_->ROOT } && !is_library( $_->FILE ) } map { B::svref_2object($_) } _parts_of($sub);
    return $first;
}

1;
