package Devel::Nacre::Inspect::Classes;

# A class and its ancestors, as nacre.protocol.heap.ClassFacts. No method is called, and what Moose
# and Moo know is read from where they keep it.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Hashes    keys_of
  Internals::Magic     tie_of
  Internals::Native    reftype
  Internals::SigHooks  %real_sig
  Internals::Stashes   ancestry code_in code_named glob_in name_of package_variable stash_of
  Transport::Requests  register
  Inspect::Fields      kept_by
  Inspect::Referents   referent_at
  Inspect::Sources     shown_name
  Inspect::Subs        place_of
  Inspect::Symbols     file_of_package is_own_package
  Inspect::Values      variable_json
);

# What lies at the end of some keys, if each is there. Nothing is created on the way.
sub dig {
    my ( $data, @keys ) = @_;
    for my $key (@keys) {
        return undef if reftype($data) ne 'HASH' || tied %{$data} || !exists $data->{$key};    ## no critic (ProhibitExplicitReturnUndef)
        $data = $data->{$key};
    }
    return $data;
}

sub elements_in { my ($array) = @_; return reftype($array) eq 'ARRAY' ? @{$array} : () }

sub sorted_keys {
    my ($hash) = @_;
    my @keys = reftype($hash) eq 'HASH' ? sort { $a cmp $b } keys_of($hash) : ();
    return @keys;
}

# A class can have another order than depth first only once the mro module has been loaded.
sub order_of {
    my ($class) = @_;
    my ( $name, $linear ) = map { scalar code_named("mro::$_") } qw(get_mro get_linear_isa);
    return ( dfs => ancestry($class) ) if !stash_of($class) || grep { !$_ || !defined &{$_} } $name, $linear;
    local $real_sig{__DIE__};
    my $classes = eval { $linear->($class) } // [ ancestry($class) ];
    return ( $name->($class), @{$classes} );
}

sub code_json {
    my ($sub) = @_;
    my $cv = B::svref_2object($sub);
    my ( $file, $line ) = place_of($cv);
    ( $file, $line ) = ( $1, $2 ) if $file =~ /[(]defined at (.*) line (\d+)[)]\z/s;
    return { name => name_of($cv), file => $file && shown_name($file), line => $line // 0 };
}

sub meta_of {
    my ($class) = @_;
    return dig( scalar kept_by( 'Class::MOP::get_metaclass_by_name', '%METAS' ), $class );
}

sub _modifiers {
    my ( $class, $name ) = @_;
    my $table = dig( meta_of($class), methods => $name, 'modifier_table' )
      // dig( scalar package_variable( 'Class::Method::Modifiers', '%MODIFIER_CACHE' ), $class, $name ) // return;
    my @modifiers;
    for my $kind (qw(before around orig after)) {
        my $subs = dig( $table, $kind );
        $subs = dig( $subs, 'methods' ) // $subs;
        ($subs) = map { code_named("${_}::$name") // () } grep { $_ ne $class } ancestry($class)
          if $kind eq 'orig' && !$subs;
        push @modifiers, map { +{ kind => $kind eq 'orig' ? 'original' : $kind, code => code_json($_) } }
          grep { reftype($_) eq 'CODE' } $subs, elements_in($subs);
    }
    return @modifiers;
}

sub _methods {
    my ( $class, $stash ) = @_;
    my @methods;
    for my $name ( grep { /\A[[:alpha:]_]\w*\z/ && !/\A(?:BEGIN|__ANON__)\z/ } sorted_keys($stash) ) {
        my $code = code_in( $stash, $name );
        next if !$code && glob_in( $stash, $name );

        # Perl keeps a constant as a reference, and a mere declaration as its prototype.
        push @methods,
          {
            name      => $name,
            code      => $code ? code_json($code)  : { name => "${class}::$name", line => 0 },
            stub      => $code ? !defined &{$code} : !ref $stash->{$name},
            modifiers => [ _modifiers( $class, $name ) ],
          };
    }
    return \@methods;
}

sub _attribute {
    my ( $name, $spec,    $object ) = @_;
    my ( $type, $builder, $is )     = map { dig( $spec, $_ ) } qw(isa builder is);
    my $is_lazy = dig( $spec, 'lazy' ) || $is eq 'lazy';
    return {
        name   => $name,
        access => $is,
        type   => ref $type ? dig( $type, 'display_name' ) // dig( $type, 'name' ) : $type,
        traits => [
            $is_lazy ? 'lazy' : (),
            ( grep { dig( $spec, $_ ) } qw(required weak_ref coerce trigger) ),
            exists $spec->{default}   ? 'default'          : (),
            $builder && !ref $builder ? "builder $builder" : (),
        ],
        unbuilt => $is_lazy && reftype($object) eq 'HASH' && !tie_of($object) && !exists $object->{$name},
        file    => dig( $spec, definition_context => 'file' ),
        line    => dig( $spec, definition_context => 'line' ) // 0,
    };
}

sub moo_attributes {
    my ($class) = @_;
    return dig( scalar package_variable( 'Moo', '%MAKERS' ), $class, qw(constructor attribute_specs) );
}

# Returns the framework, the specifications of the class's own attributes, and its roles.
sub _framework_of {
    my ( $class, @parents ) = @_;
    if ( dig( scalar package_variable( 'Moo', '%MAKERS' ), $class, 'is_class' ) ) {
        my $specs = moo_attributes($class);

        # Moo copies the parents' specifications into a subclass.
        my @names = grep {
            my $name = $_;
            code_named("${class}::$name") || !grep { dig( moo_attributes($_), $name ) } @parents
        } sorted_keys($specs);
        my $roles = dig( scalar package_variable( 'Role::Tiny', '%APPLIED_TO' ), $class );
        return ( Moo => { map { $_ => $specs->{$_} } @names }, grep { !/[|]/ } sorted_keys($roles) );
    }
    my $meta = meta_of($class);
    return if !dig( $meta, 'attributes' ) || $class eq 'UNIVERSAL';
    my @roles = map { split /[|]/, dig( $_, 'package' ) } elements_in( dig( $meta, 'roles' ) );
    return ( Moose => $meta->{attributes}, @roles );
}

sub class_facts {
    my ( $class, $object ) = @_;
    my $stash   = stash_of($class);
    my @parents = map { "$_" } elements_in( scalar package_variable( $class, '@ISA' ) );
    my $version = package_variable( $class, '$VERSION' );
    my $file    = $stash && file_of_package($class);
    my ( $framework, $specs, @roles ) = _framework_of( $class, @parents );
    return {
        name       => $class,
        exists     => !!$stash,
        library    => !is_own_package($class),
        parents    => \@parents,
        version    => $version && \variable_json($version),
        file       => $file    && shown_name($file),
        methods    => $stash ? _methods( $class, $stash ) : [],
        framework  => $framework,
        roles      => \@roles,
        attributes => [ map { _attribute( $_, $specs->{$_}, $object ) } sorted_keys($specs) ],
    };
}

sub _hierarchy {
    my ($request) = @_;
    my $object = referent_at( $request->{object} );
    my ( $order, @classes ) = order_of( $request->{className} );
    my %seen = map { $_ => 1 } @classes;
    return {
        order     => $order,
        classes   => [ map { class_facts( $_, $object ) } @classes ],
        universal => [ map { class_facts($_) } grep { !$seen{$_} } ancestry('UNIVERSAL') ],
    };
}

register( Ancestry => \&_hierarchy );

1;
