package Devel::Nacre::Inspect::Fields;

# The fields that are kept outside an object's referent: in hashes of its class that have its
# address as a key, or where "use feature 'class'" or Object::Pad puts them.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Faults   attempt
  Internals::Hashes   keys_of
  Internals::Layout   %flag
  Internals::Magic    length_of stored_target
  Internals::Memory   class_fields entry_of field_names
  Internals::Native   blessed reftype
  Internals::Pads     captured_by
  Internals::Stashes  ancestry code_in code_named glob_in module_file stash_of
  Internals::Visit    $visit
  Inspect::ObjectPad  pad_fields
  Inspect::Sources    is_library
);

my $WEAK_REFERENCE = B::SVf_ROK | $flag{SVprv_WEAKREF};

# A lexical that a named sub has captured, such as a module's private registry.
sub kept_by {
    my ( $sub, $name ) = @_;
    my %captured = captured_by( code_named($sub) // return );
    return $captured{$name};
}

# The hashes that a package's subs can see, as pairs of a name and a hash.
sub _tables_of {
    my ($package) = @_;
    my $stash = stash_of($package) or return [];
    my ( %seen, @tables );
    for my $name ( sort { $a cmp $b } grep { !/::\z|\A_</ } keys_of($stash) ) {
        my $glob    = glob_in( $stash, $name );
        my $code    = $glob ? *{$glob}{CODE}     : code_in( $stash, $name );
        my %visible = $code ? captured_by($code) : ();
        $visible{"%$name"} = *{$glob}{HASH} if $glob && *{$glob}{HASH} && $name =~ /\A[[:alpha:]_]/;
        next if !%visible;
        push @tables, map { [ $_, $visible{$_} ] } grep { /\A%/ && !$seen{ 0 + $visible{$_} }++ } keys %visible;
    }

    # Class::Std's accessors are closures, which do not know their hashes by name.
    my $declared = kept_by( 'Class::Std::DESTROY', '%attribute' );
    for my $attribute ( @{ $declared && $declared->{$package} || [] } ) {
        push @tables, [ @{$attribute}{qw(name ref)} ] if !$seen{ 0 + $attribute->{ref} }++;
    }
    return [ sort { $a->[0] cmp $b->[0] } grep { _is_searchable( $_->[1] ) } @tables ];
}

# A field hash has uvar magic alone, which is harmless. With ext magic beside it, a lookup may run code.
sub _is_searchable {
    my ($hash) = @_;
    return reftype($hash) eq 'HASH' && !grep { $_->TYPE eq 'P' || $_->TYPE eq '~' } B::svref_2object($hash)->MAGIC;
}

sub _is_installed {
    my ($package) = @_;
    my $file = $INC{ module_file($package) };
    return defined $file && !ref $file && $file =~ /[.]pm\z/ && is_library($file);
}

# A library's classes can be many and large. They are searched only for an object that looks empty.
sub _tables_for {
    my ( $class, $is_filled ) = @_;
    my $known = $visit->{cache}{fields} //= {};
    return $known->{class_tables}{"$is_filled $class"} //= do {
        my %seen;
        [
            grep { !$seen{ 0 + $_->[1] }++ }
            map  { @{ $known->{tables}{$_} //= _tables_of($_) } }
            grep { !$is_filled || !_is_installed($_) } ancestry($class)
        ];
    };
}

# Each as a name and a reference to the variable, and for an inside-out one its hash and key.
sub fields_of {
    my ($object) = @_;
    return defined blessed($object) ? attempt( \&_fields, $object ) : ();
}

sub _fields {
    my ($object) = @_;
    my ( $class, $type ) = ( blessed($object), reftype($object) );
    my $pad = pad_fields($object);
    return @{ $pad->{fields} } if $pad && $pad->{is_whole};
    if ( $type eq 'OBJECT' ) {
        my @fields = class_fields($object);
        my @names  = map { field_names( stash_of($_) // () ) } reverse ancestry($class);
        return map { [ @names == @fields ? $names[$_] : "field $_", $fields[$_] ] } grep { $fields[$_] } 0 .. $#fields;
    }
    my $is_filled =
      $type eq 'HASH' ? tied %{$object} || %{$object} : $type eq 'ARRAY' && ( tied @{$object} || length_of($object) );
    my $tables = _tables_for( $class, length ref $is_filled || $is_filled ? 1 : 0 );
    my @fields = $pad ? @{ $pad->{fields} } : ();
    return @fields if !@{$tables};
    my @keys = ( 0 + $object, sprintf '%s=%s(0x%x)', $class, $type, $object );
    for my $table ( @{$tables} ) {
        my ( $name, $hash ) = @{$table};
        my ($key) = grep { exists $hash->{$_} } @keys or next;

        # A weak registry of the objects themselves is not a field of theirs.
        my $entry = entry_of( $hash, $key );
        next
          if ( B::SV::FLAGS( \( 0 + $entry ) ) & $WEAK_REFERENCE ) == $WEAK_REFERENCE
          && stored_target( 0 + $entry ) == $object;
        push @fields, [ $name, $entry, $hash, $key ];
    }
    return @fields;
}

1;
