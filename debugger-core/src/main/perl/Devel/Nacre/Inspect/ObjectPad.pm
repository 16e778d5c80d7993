package Devel::Nacre::Inspect::ObjectPad;

# The fields of Object::Pad's objects, which are the elements of an array: the object itself, the value
# of a key, or the object of its magic. Their names come from the compiled half of its MOP.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Faults   attempt
  Internals::Magic    stored_target
  Internals::Memory   addresses_in reference_to
  Internals::Native   blessed reftype
  Internals::Stashes  code_named package_variable
  Internals::Visit    $visit
);

my $KEY = 'Object::Pad/slots';

sub _call {
    my ( $name, @arguments ) = @_;
    my $sub = code_named("Object::Pad::$name") // return;
    return B::svref_2object($sub)->XSUB ? $sub->(@arguments) : ();
}

# Each field that a class declares, inherits or has from a role, as its name and its owner's.
sub _declared {
    my ($meta) = @_;
    my @fields = map { _declared($_) } _call( 'MOP::Class::superclasses', $meta );
    for my $owner ( _call( 'MOP::Class::direct_roles', $meta ), $meta ) {
        my $home = _call( 'MOP::Class::name', $owner );
        push @fields, map { [ _call( 'MOP::Field::name', $_ ), $home ] } _call( 'MOP::Class::fields', $owner );
    }
    return @fields;
}

sub _layout_of {
    my ($class) = @_;
    return $visit->{cache}{pad_layouts}{$class} //= do {
        my $meta = package_variable( $class, '$META' );
        $meta && !tied ${$meta} && ref ${$meta} eq 'Object::Pad::MOP::Class'
          ? { declared => [ attempt( \&_declared, ${$meta} ) ] }
          : 0;
    };
}

sub is_pad_class {
    my ($class) = @_;
    return exists $INC{'Object/Pad.pm'} && !!_layout_of($class);
}

sub is_pad_role {
    my ($package) = @_;
    return _call( 'MOP::Class::is_role', ${ package_variable( $package, '$META' ) } );
}

# The names of the fields that a class declares itself, if its objects can be asked for them.
sub own_pad_fields {
    my ($class) = @_;
    return if !code_named('Object::Pad::MetaFunctions::ref_field');
    return map { $_->[1] eq $class ? $_->[0] // () : () } @{ _layout_of($class)->{declared} };
}

# A reference to one of those.
sub pad_field {
    my ( $object, $class, $name ) = @_;
    state $ref_field = code_named('Object::Pad::MetaFunctions::ref_field');
    return $ref_field->( "$class.$name", $object );
}

sub _storage_of {
    my ($object) = @_;
    my $type = reftype $object;
    return                           if $type eq 'HASH' ? tied %{$object} : $type eq 'ARRAY' && tied @{$object};
    return ( $object->{$KEY}, $KEY ) if $type eq 'HASH'                                      && exists $object->{$KEY};
    my ($array) = grep { ref eq 'B::AV' } map { $_->OBJ } grep { $_->TYPE eq '~' } B::svref_2object($object)->MAGIC;
    return $array ? $array->object_2svref : $type eq 'ARRAY' ? $object : ();
}

# The names by index. The MOP does not tell an index, so each field is looked for in one object.
sub _names {
    my ( $object, $declared, @addresses ) = @_;
    my ( %index_of, %count, @names );
    for my $index ( 0 .. $#addresses ) {
        $index_of{ $addresses[$index] } = $index;
        $index_of{ 'to ' . ( 0 + stored_target( $addresses[$index] ) ) } //= $index
          if B::SV::FLAGS( \$addresses[$index] ) & B::SVf_ROK;
    }
    $count{ $_->[0] }++ for @{$declared};
    for my $field ( grep { length $_->[0] > 1 } @{$declared} ) {
        my ( $name, $home ) = @{$field};
        my $variable = _call( 'MetaFunctions::ref_field', "$home.$name", $object ) // next;
        my $index    = $index_of{ ( reftype($variable) =~ /\A(?:ARRAY|HASH)\z/ ? 'to ' : q{} ) . ( 0 + $variable ) };
        $names[ $index // next ] = $count{$name} > 1 ? substr( $name, 0, 1 ) . "${home}::" . substr $name, 1 : $name;
    }
    return \@names;
}

# The names of the fields of an object that one of its classes or roles declares.
sub names_declared_in {
    my ( $object, $package ) = @_;
    my $layout = _layout_of( blessed($object) ) or return;
    return map { $_->[1] eq $package ? $_->[0] // () : () } @{ $layout->{declared} };
}

# A hash of fields (each a name and a reference), and of where they are in the object's own referent:
# key, or is_whole. Nothing for an object whose fields have not all been made, since the MOP would make
# them or read past their end.
sub pad_fields {
    my ($object) = @_;
    return if !exists $INC{'Object/Pad.pm'};
    my $layout = _layout_of( blessed($object) // return ) or return;
    my ( $storage, $key ) = _storage_of($object);
    return if reftype($storage) ne 'ARRAY';
    my @addresses = addresses_in($storage);
    return if @addresses != @{ $layout->{declared} } || grep { !$_ } @addresses;
    my $names = $layout->{names} //= attempt( \&_names, $object, $layout->{declared}, @addresses ) // return;
    my @fields;

    # An array or hash field is kept as a reference to it.
    for my $index ( 0 .. $#addresses ) {
        my ( $name, $address ) = ( $names->[$index], $addresses[$index] );
        my $is_scalar = !defined $name || substr( $name, 0, 1 ) eq q{$} || !( B::SV::FLAGS( \$address ) & B::SVf_ROK );
        push @fields, [ $name // "field $index", $is_scalar ? reference_to($address) : stored_target($address) ];
    }
    return { fields => \@fields, key => $key, is_whole => $storage == $object };
}

1;
