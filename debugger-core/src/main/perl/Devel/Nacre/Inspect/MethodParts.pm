package Devel::Nacre::Inspect::MethodParts;

# The subs that a method is made of, as nacre.protocol.heap.MethodPart, and the attribute of Moose
# or Moo that generated each. No method is called.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native    reftype
  Internals::Stashes   ancestry code_named name_of package_variable
  Transport::Requests  register
  Inspect::Sources     shown_name
  Inspect::Modifiers   layers_of overriding_body
  Inspect::Classes     code_json dig elements_in meta_of moo_attributes sorted_keys
);

# Moose notes the methods of each attribute, and where its "has" ran, which may be in a role.
sub _moose_attribute {
    my ( $class, $sub ) = @_;
    for my $owner ( ancestry($class) ) {
        my $attributes = dig( meta_of($owner), 'attributes' );
        for my $name ( sorted_keys($attributes) ) {
            my @methods = elements_in( dig( $attributes, $name, 'associated_methods' ) );
            next if !grep { dig( $_, 'body' ) == $sub } @methods;
            my ( $package, $file, $line ) =
              map { dig( $attributes, $name, definition_context => $_ ) } qw(package file line);
            my $code =
              { name => ( $package // $owner ) . "::$name", file => $file && shown_name($file), line => $line // 0 };
            return ( attribute => $name, code => $code );
        }
    }
    return;
}

# Moo's "handles" is a list of names, a hash of them, or a role.
sub _delegates {
    my ( $handles, $method ) = @_;
    return dig( $handles, $method ) || grep { $_ eq $method } elements_in($handles) if ref $handles;
    return                                                                          if !$handles;
    my $required = dig( scalar package_variable( 'Role::Tiny', '%INFO' ), $handles, 'requires' );
    return code_named("${handles}::$method") || grep { $_ eq $method } elements_in($required);
}

# Moo notes no place, but names each sub after the class or role whose "has" made it.
sub _moo_attribute {
    my ($sub) = @_;
    my $cv = B::svref_2object($sub);
    return if !$cv->XSUB && $cv->FILE !~ m{\A[(]eval |Sub/Defer[.]pm\z};
    my ( $package, $method ) = name_of($cv) =~ /\A(.*)::(.+)\z/s or return;
    my $of_class = moo_attributes($package);
    my %specs    = (
        ( map { $_ => $of_class->{$_} } sorted_keys($of_class) ),
        elements_in( dig( scalar package_variable( 'Role::Tiny', '%INFO' ), $package, 'attributes' ) ),
    );
    my @names = sorted_keys( \%specs );
    my ($name) = (
        (
            grep {
                my $spec = $specs{$_};
                grep { dig( $spec, $_ ) eq $method } qw(reader writer accessor predicate clearer)
            } @names
        ),
        ( grep { _delegates( dig( $specs{$_}, 'handles' ), $method ) } @names ),
    );
    return if !defined $name;
    $name =~ s/\A[+]//;
    return ( attribute => $name, code => { name => "${package}::$name", line => 0 } );
}

sub _parts {
    my ( $class, $kind, $sub ) = @_;
    return if reftype($sub) ne 'CODE';
    if ( my @layers = layers_of($sub) ) {
        return map { _parts( $class, $_->[0] eq 'original' ? $kind : $_->[0], $_->[1] ) } @layers;
    }
    $sub = overriding_body($sub) // $sub;
    my %part = _moose_attribute( $class, $sub );
    %part = _moo_attribute($sub) if !%part;
    return { kind => $kind, %part ? %part : ( code => code_json($sub) ) };
}

sub _method_parts {
    my ($request) = @_;
    my ( $class, $method ) = @{$request}{qw(className method)};
    return [ _parts( $class, original => scalar code_named("${class}::$method") ) ];
}

register( MethodParts => \&_method_parts );

1;
