package Devel::Nacre::Record::Places;

# The variables and elements that ops name, and which values those are at a given moment. A place is a hash of
#   offset, or glob and slot   the variable that it starts from: in the pad, or an address and SV, AV or HV
#   is_aggregate  whether that is an array or a hash
#   steps         each into an array or hash: its type, and a key that is "constant", in the "variable" place, the
#                 value of a "formula", or one that "is_computed" in some other way.
#                 With none of those the step ends at the whole array or hash
#   first_op      the address of the op that begins to work it out
#   name          the same for places that are the same
# Effects adds
#   mode          assigned, deleted, resized at either end, made if it is not there, touched in a way that
#                 leaves what it leads to, only passed through, or used as a handle
#   is_late       whether something else may have been assigned before it is worked out

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory  sv_u_of word_at
  Internals::Layout  %offset %size
  Internals::Native  reftype
  Internals::Ops     first_of kids_of
  Internals::Types   $SVt_PVAV
);

my $POINTER = $size{pointer} == 8 ? 'Q' : 'L';
my ( $ARRAY, $HASH ) = ( $SVt_PVAV, $SVt_PVAV + 1 );
my $GLOB      = B::svref_2object( \*STDOUT )->FLAGS & 0xff;
my $MAGIC     = B::SVs_GMG | B::SVs_SMG;
my $HAS_VALUE = B::SVp_IOK | B::SVp_NOK | B::SVp_POK;
my %FIELD_OF  = ( SV => $offset{gp_sv}, AV => $offset{gp_av}, HV => $offset{gp_hv} );

my %TYPE_OF = ( ( map { $_ => $ARRAY } qw(rv2av aelem aslice) ), map { $_ => $HASH } qw(rv2hv helem hslice) );

# How case is changed beyond ASCII depends on the program's pragmas.
my %OPERATION = (
    add      => sub { $_[0] + $_[1] },
    subtract => sub { $_[0] - $_[1] },
    multiply => sub { $_[0] * $_[1] },
    divide   => sub { $_[1] == 0        ? undef         : $_[0] / $_[1] },
    modulo   => sub { abs( $_[1] ) >= 1 ? $_[0] % $_[1] : undef },
    concat   => sub { $_[0] . $_[1] },
    int      => sub { int $_[0] },
    lc       => sub { $_[0] =~ tr/\0-\x7f//c ? undef : lc $_[0] },
    uc       => sub { $_[0] =~ tr/\0-\x7f//c ? undef : uc $_[0] },
);

# What each action of a multideref starts from, and the type that it steps into.
my %ACTION = (
    B::MDEREF_AV_pop_rv2av_aelem()          => [ operand => $ARRAY ],
    B::MDEREF_AV_gvsv_vivify_rv2av_aelem()  => [ SV      => $ARRAY ],
    B::MDEREF_AV_padsv_vivify_rv2av_aelem() => [ scalar  => $ARRAY ],
    B::MDEREF_AV_vivify_rv2av_aelem()       => [ q{}, $ARRAY ],
    B::MDEREF_AV_padav_aelem()              => [ aggregate => $ARRAY ],
    B::MDEREF_AV_gvav_aelem()               => [ AV        => $ARRAY ],
    B::MDEREF_HV_pop_rv2hv_helem()          => [ operand   => $HASH ],
    B::MDEREF_HV_gvsv_vivify_rv2hv_helem()  => [ SV        => $HASH ],
    B::MDEREF_HV_padsv_vivify_rv2hv_helem() => [ scalar    => $HASH ],
    B::MDEREF_HV_vivify_rv2hv_helem()       => [ q{}, $HASH ],
    B::MDEREF_HV_padhv_helem()              => [ aggregate => $HASH ],
    B::MDEREF_HV_gvhv_helem()               => [ HV        => $HASH ],
);

# Under threads an op's constant or glob is in the pad.
sub _operand_of {
    my ( $code, $op ) = @_;
    my $index = ref $op eq 'B::PADOP' ? $op->padix : !${ $op->sv } && $op->targ;
    return $index ? $code->{padlist}->ARRAYelt(1)->ARRAYelt($index) : $op->sv;
}

# The B::GV that an op names, if it does.
sub glob_of {
    my ( $code, $op ) = @_;
    $op = first_of($op) while $op->name =~ /\A(?:null|rv2gv)\z/ && $op->flags & B::OPf_KIDS;
    my $glob = $op->name eq 'gv' && _operand_of( $code, $op );
    return ref $glob eq 'B::GV' ? $glob : undef;
}

sub lexical_place {
    my ( $index, $is_aggregate ) = @_;
    return { name => $index, offset => $index * $size{pointer}, is_aggregate => $is_aggregate, steps => [] };
}

# The agent has punctuation variables of its own, and a stash is no ordinary hash.
sub _global {
    my ( $glob, $slot ) = @_;
    return if ref $glob ne 'B::GV' || $glob->NAME !~ /\A[[:alpha:]_]\w*\z/;
    return { name => "$slot${$glob}", glob => ${$glob}, slot => $slot, is_aggregate => $slot ne 'SV', steps => [] };
}

sub _into {
    my ( $place, %step ) = @_;
    return if !$place || grep { $_->{is_computed} } @{ $place->{steps} };
    my @steps = @{ $place->{steps} };
    pop @steps if @steps && keys %{ $steps[-1] } == 1;
    my $key = $step{variable} ? "v$step{variable}{name}" : exists $step{constant} ? "c$step{constant}" : $step{formula}
      // $step{is_computed};
    return { %{$place}, name => "$place->{name}\0$step{type} $key", steps => [ @steps, \%step ] };
}

sub _constant {
    my ($sv) = @_;
    return ( constant    => $sv ) if !ref $sv;
    return ( is_computed => 1 )   if ref $sv eq 'B::SPECIAL' || $sv->FLAGS & B::SVf_ROK;
    return ( constant    => my $copy = ${ $sv->object_2svref } );
}

sub _variable_key {
    my ($place) = @_;
    return $place && !@{ $place->{steps} } && !$place->{is_aggregate} ? ( variable => $place ) : ( is_computed => 1 );
}

# Nothing when it cannot be known beforehand, as for what a call returns.
sub place_of {
    my ( $code, $op ) = @_;
    my $name = $op->name;
    if ( $name eq 'null' || $name eq 'leave' || $name eq 'scope' ) {
        my @kids = kids_of($op) or return;
        return place_of( $code, $kids[-1] ) if $name ne 'null' && ( @kids == 1 || @kids == 3 );
        return if $name ne 'null' || B::ppname( $op->targ ) !~ /\App_(?:[ah]elem|[ah]slice|rv2[sah]v)\z/;
        return _element( $code, $op, substr B::ppname( $op->targ ), 3 ) if _is_whole_element( $op, @kids );
        return place_of( $code, $kids[0] );
    }
    my $place = _place( $code, $op, $name ) or return;
    return { first_op => ${$op}, %{$place} };
}

# Delete takes the place of an element's op, and leaves its operands.
sub _is_whole_element {
    my ( $op, @kids ) = @_;
    return
         B::ppname( $op->targ ) !~ /rv2/
      && $kids[0]->name ne 'multideref'
      && ${ $op->parent }
      && $op->parent->name eq 'delete';
}

sub _place {
    my ( $code, $op, $name ) = @_;
    return lexical_place( $op->targ, $name ne 'padsv' ) if $name =~ /\Apad[sah]v\z/;
    return _global( _operand_of( $code, $op ), 'SV' )   if $name eq 'gvsv';
    return _multideref( $code, $op )                    if $name eq 'multideref';
    if ( $name =~ /\Aaelemfast/ ) {
        my $array = $name eq 'aelemfast' ? _global( _operand_of( $code, $op ), 'AV' ) : lexical_place( $op->targ, 1 );
        return _into( $array, type => $ARRAY, constant => unpack 'c', pack 'C', $op->private );
    }
    if ( $name =~ /\Arv2([sah])v\z/ ) {
        my ( $slot, $kid ) = ( uc "$1v", first_of($op) );
        return _global( _operand_of( $code, $kid ), $slot ) if $kid->name eq 'gv';
        return $slot eq 'SV' ? () : _into( scalar place_of( $code, $kid ), type => $TYPE_OF{$name} );
    }
    return $TYPE_OF{$name} ? _element( $code, $op, $name ) : ();
}

sub _element {
    my ( $code, $op, $name ) = @_;
    my @kids = kids_of($op);
    return _into( scalar place_of( $code, $kids[-1] ), type => $TYPE_OF{$name}, is_computed => 1 ) if $name =~ /slice/;
    my @key =
      $kids[1]->name eq 'const'
      ? _constant( _operand_of( $code, $kids[1] ) )
      : _variable_key( scalar place_of( $code, $kids[1] ) );
    my $formula = $key[0] eq 'is_computed' && _formula( $code, $kids[1] );
    @key = ( formula => $formula ) if $formula;
    my $place = _into( scalar place_of( $code, $kids[0] ), type => $TYPE_OF{$name}, @key ) or return;
    return { %{$place}, first_op => $place->{first_op} // ${$op} };
}

# A key that can be worked out without running anything: an operation and its operands, a constant, or a place.
sub _formula {
    my ( $code, $op ) = @_;
    my $name = $op->name;
    if ( $name eq 'const' ) {
        my %key = _constant( _operand_of( $code, $op ) );
        return $key{is_computed} ? undef : \%key;
    }
    if ( !$OPERATION{$name} ) {
        my $place = place_of( $code, $op ) or return;
        my $last  = $place->{steps}[-1];
        return if $last ? $last->{is_computed} || keys %{$last} == 1 : $place->{is_aggregate};
        return { place => { %{$place}, mode => 'read' } };
    }
    return if $op->flags & B::OPf_STACKED || $op->private & B::OPpTARGET_MY;
    my @operands =
      map { scalar _formula( $code, $_ ) } grep { $_->type || $_->targ != B::opnumber('pushmark') } kids_of($op);
    return ( grep { !$_ } @operands ) ? undef : { operation => $OPERATION{$name}, operands => \@operands };
}

# Undef if it cannot be known.
sub _value_of {
    my ( $formula, $scene, $read ) = @_;
    return $formula->{constant} if exists $formula->{constant};
    if ( my $place = $formula->{place} ) {
        my ( $at, @read ) = resolve_place( $place, $scene );
        return if !$at || B::SV::FLAGS( \$at ) & ( B::SVs_GMG | B::SVf_ROK );
        push @{$read}, $at, @read;
        return my $copy = ${ B::SV::object_2svref( \$at ) };
    }
    my @values;
    push @values, _value_of( $_, $scene, $read ) // return for @{ $formula->{operands} };
    return $formula->{operation}->(@values);
}

sub _multideref {
    my ( $code,    $op )    = @_;
    my ( $actions, @items ) = $op->aux_list( $code->{cv} );
    my $place;
    while (1) {
        $actions = shift @items if ( $actions & B::MDEREF_ACTION_MASK ) == B::MDEREF_reload;
        my ( $start, $type ) = @{ $ACTION{ $actions & B::MDEREF_ACTION_MASK } // return };
        $place =
            $start eq 'operand'      ? _operand_place( $code, $op )
          : exists $FIELD_OF{$start} ? _global( shift @items, $start )
          : $start                   ? lexical_place( shift @items, $start eq 'aggregate' )
          :                            $place;
        my $index = $actions & B::MDEREF_INDEX_MASK;
        my @key =
            $index == B::MDEREF_INDEX_const ? _constant( shift @items )
          : $index == B::MDEREF_INDEX_padsv ? _variable_key( lexical_place( shift @items ) )
          : $index == B::MDEREF_INDEX_gvsv  ? _variable_key( scalar _global( shift @items, 'SV' ) )
          :                                   ();
        $place = _into( $place, type => $type, @key );
        last if !$place || $actions & B::MDEREF_FLAG_last || !@key;
        $actions >>= B::MDEREF_SHIFT;
    }
    return $place;
}

# A multideref that begins with what other ops have left has those under it.
sub _operand_place {
    my ( $code, $op ) = @_;
    my ($kid) = kids_of($op);
    return $kid && !$kid->type && $kid->flags & B::OPf_KIDS ? scalar place_of( $code, first_of($kid) ) : undef;
}

# The place of the handle that an op names, or undef. That of a bareword has its glob's address as its "handle".
sub handle_of {
    my ( $code, $op ) = @_;
    my $glob = glob_of( $code, $op );
    return { name => "IO${$glob}", handle => ${$glob}, steps => [] } if $glob;
    $op = first_of($op)                                              if $op->name eq 'rv2gv';
    return scalar place_of( $code, $op );
}

# Whether using a handle leaves the program's values alone. ARGV shifts @ARGV, and one with no descriptor may
# be on a scalar.
sub _is_file {
    my ($address) = @_;
    my $flags = B::SV::FLAGS( \$address );
    return 0 if $flags & $MAGIC;
    my $handle = B::SV::object_2svref( \$address );
    $handle = ${$handle} if $flags & B::SVf_ROK;
    return
         reftype($handle) eq 'GLOB'
      && !tied *{$handle}
      && *{$handle}{IO}
      && *{$handle}{IO} != *ARGV{IO}
      && ( fileno($handle) // -1 ) >= 0;
}

# Those on the left of a list assignment. One that is not known is undef.
sub places_in_list {
    my ( $code, $op ) = @_;
    my $name = $op->type ? $op->name : substr B::ppname( $op->targ ), 3;
    return map { places_in_list( $code, $_ ) } kids_of($op) if $name eq 'list';
    return
         if $name eq 'pushmark'
      || $name eq 'padrange'
      || $name eq 'stub'
      || $name eq 'undef' && !( $op->flags & B::OPf_KIDS );
    return scalar place_of( $code, $op );
}

# The glob of $_ is the agent's to use as well, so the scene says what the program has there.
sub _global_at {
    my ( $place, $scene ) = @_;
    return $scene->{ $place->{slot} } if $place->{glob} == \*_;
    return word_at( sv_u_of( $place->{glob} ) + $FIELD_OF{ $place->{slot} } );
}

# Works out what a place is now, and returns false if that cannot be known. The scene is a hash of
#   pad, SV, AV   the packed addresses in the pad, and those of $_ and @_
#   is_late       whether every place is
#   values        gets the addresses of whole values that may be written
#   slots         gets pairs of an array or hash and a key that may come or go; with no key, at an array's ends, or
#                 anywhere if they are only made
#   read, assigned   get the names of the values on the way to a late place, and of those that are assigned
sub resolve_place {
    my ( $place, $scene ) = @_;
    return _is_file( $place->{handle} ) if $place->{handle};
    my $at = ( $place->{glob} ? _global_at( $place, $scene ) : unpack "\@$place->{offset}$POINTER", $scene->{pad} )
      or return 0;
    my ( $holder, $key, @read );
    for my $step ( @{ $place->{steps} } ) {
        my $flags = $at && B::SV::FLAGS( \$at );
        push @read, $at || "$holder $key";
        if ( ( $flags & 0xff ) < $ARRAY ) {
            return 0 if $flags & $MAGIC;
            return !( $flags & $HAS_VALUE ) && _vivifies( $place, $scene, $at || [ $holder, $key ], @read )
              if !( $flags & B::SVf_ROK );
            push @read, $at = 0 + ${ B::SV::object_2svref( \$at ) };
            $flags = B::SV::FLAGS( \$at );
        }
        return 0 if ( $flags & ( 0xff | $MAGIC | B::SVs_RMG ) ) != $step->{type};
        $key = $step->{constant};
        if ( my $variable = $step->{variable} ) {
            my $address = $variable->{glob} ? _global_at( $variable, $scene ) : unpack "\@$variable->{offset}$POINTER",
              $scene->{pad};
            return 0 if !$address || !_is_plain_key($address);
            push @read, $address;
            $key = ${ B::SV::object_2svref( \$address ) } // q{};
        }
        elsif ( $step->{formula} ) {
            $key = _value_of( $step->{formula}, $scene, \@read );
            return 0 if !defined $key && ( $step != $place->{steps}[-1] || $place->{mode} eq 'read' );
        }
        last if !defined $key;
        $holder = $at;
        if ( $step->{type} == $HASH ) {
            my $hash = B::SV::object_2svref( \$at );
            $at = exists $hash->{ $key = "$key" } ? 0 + \( ( $hash->{$key} )[0] ) : 0;
        }
        else {
            ( $at, $key ) = _element_at( $at, int $key ) or return 0;
        }
    }
    my $mode = $place->{mode};
    return ( $at, @read ) if $mode eq 'read';
    push @read,               $at   if $mode eq 'handle';
    push @{ $scene->{read} }, @read if $place->{is_late} || $scene->{is_late};
    return 1                    if $mode eq 'passed';
    return $at && _is_file($at) if $mode eq 'handle';
    if ( $mode eq 'made' && $at ) {
        my $flags = B::SV::FLAGS( \$at );
        return push @{ $scene->{slots} }, [ $at, undef, $mode ]
          if ( $flags & ( 0xff | $MAGIC | B::SVs_RMG ) ) == $ARRAY
          || ( $flags & ( 0xff | $MAGIC | B::SVs_RMG ) ) == $HASH;
        return 1 if $flags & ( $HAS_VALUE | B::SVf_ROK ) && !( $flags & $MAGIC );
    }
    push @{ $scene->{assigned} }, $at || "$holder $key" if $mode ne 'made' && $mode ne 'touched';
    if    ( $mode eq 'resized' )                         { push @{ $scene->{slots} },  [$at] }
    elsif ( !$at || $mode eq 'deleted' && defined $key ) { push @{ $scene->{slots} },  [ $holder, $key ] }
    else                                                 { push @{ $scene->{values} }, $at }
    my $flags = $at && B::SV::FLAGS( \$at );
    return ( $flags & 0xff ) != $GLOB && ( !( $flags & $MAGIC ) || _is_inert($at) );
}

# A pattern is a key by its text. So is an object of a class that may overload, whose methods can be XS and so unseen.
sub _is_plain_key {
    my ($address) = @_;
    my $flags = B::SV::FLAGS( \$address );
    return !( $flags & B::SVs_GMG ) if !( $flags & B::SVf_ROK ) || $flags & B::SVs_GMG;
    my $referent = B::svref_2object( ${ B::SV::object_2svref( \$address ) } );
    return 1 if ref $referent eq 'B::SPECIAL';
    return
      ref $referent ne 'B::REGEXP'
      && !( $referent->FLAGS & B::SVs_OBJECT && $referent->SvSTASH->FLAGS & B::SVf_AMAGIC );
}

# Perl will make a new array or hash there, which nothing has been told of.
sub _vivifies {
    my ( $place, $scene, $written, @read ) = @_;
    return 0 if $place->{mode} eq 'read' || $place->{mode} eq 'handle';
    push @{ $scene->{ ref $written ? 'slots' : 'values' } }, $written;
    push @{ $scene->{read} },                                @read if $place->{is_late} || $scene->{is_late};
    return 1;
}

# Pos and the cache of character offsets.
sub _is_inert {
    my ($address) = @_;
    return !grep { $_->TYPE ne 'g' && $_->TYPE ne 'w' } B::PVMG::MAGIC( \$address );
}

# An element of @_ may have been freed.
sub _element_at {
    my ( $address, $index ) = @_;
    my $size = 1 + B::AV::FILL( \$address );
    $index += $size if $index < 0;
    return          if !( $index >= 0 );
    my $element = $index < $size && word_at( sv_u_of($address), $index );
    return $element && !B::SV::REFCNT( \$element ) ? () : ( $element || 0, $index );
}

1;
