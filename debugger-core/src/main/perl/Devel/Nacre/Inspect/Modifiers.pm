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

sub _moose_parts {
    my ($sub) = @_;
    return if B::svref_2object($sub)->FILE !~ m{Class/MOP/Method/Wrapped[.]pm\z};
    my $table = _captured( $sub, '$modifier_table' ) or return;
    return @{ $table->{before} }, @{ $table->{around}{methods} }, $table->{orig}, @{ $table->{after} };
}

# Each "around" is a closure over the next. Only they lead to an original that is inherited.
sub _moo_parts {
    my ($sub) = @_;
    my $cache = package_variable( 'Class::Method::Modifiers', '%MODIFIER_CACHE' ) or return;
    my ( $class, $name ) = name_of( B::svref_2object($sub) ) =~ /\A(.*)::(.+)\z/s or return;
    my $table = $cache->{$class} && $cache->{$class}{$name} or return;
    return if _captured( $sub, '$wrapped' ) != \$table->{wrapped};
    my $original = $table->{wrapped};
    $original = _captured( $original, '$method' ) for 1 .. @{ $table->{around} };
    return @{ $table->{before} }, @{ $table->{around} }, $original, @{ $table->{after} };
}

# The modifiers and the original of a wrapper, in the order in which they begin. Nothing for another sub.
sub _parts_of {
    my ($sub) = @_;
    return if reftype($sub) ne 'CODE' || B::svref_2object($sub)->XSUB;
    return map { ( $_, _parts_of($_) ) } grep { reftype($_) eq 'CODE' } _moose_parts($sub), _moo_parts($sub);
}

# The first of them that the user wrote, as a B::CV.
sub first_own_part {
    my ($sub) = @_;
    my ($first) =
      grep { !$_->XSUB && ${ $_->ROOT } && !is_library( $_->FILE ) } map { B::svref_2object($_) } _parts_of($sub);
    return $first;
}

1;
