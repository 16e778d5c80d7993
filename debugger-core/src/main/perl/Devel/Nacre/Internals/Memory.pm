package Devel::Nacre::Internals::Memory;

# Reads perl's memory, for what B does not tell. Nothing is ever written. Where
# Layout has not understood a structure, the answer comes from B, or is left out.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Layout  %flag %is_known %offset %size find_layout
);

my $WORD    = $size{pointer};
my $POINTER = $WORD == 8 ? 'Q' : 'L';

# PERL_MAGIC_tied and PERL_MAGIC_tiedscalar.
my %IS_TIE = ( P => 1, q => 1 );

sub bytes_at {
    my ( $address, $length ) = @_;
    return unpack "P$length", pack $POINTER, $address;
}

sub word_at {
    my ( $address, $index ) = @_;
    return unpack $POINTER, unpack "P$WORD", pack $POINTER, $address + $index * $WORD;
}

# Unpacks the start of a structure. It calls no sub: Contexts counts on that.
sub fields_at {
    my ( $address, $length, $template ) = @_;
    return unpack $template, unpack "P$length", pack $POINTER, $address;
}

find_layout( \&bytes_at );

my $KNOWS_HEADS = $is_known{heads};

# Templates. The first two read a head and an array's body, and the others take a field from those.
my $HEAD    = 'P' . ( $offset{sv_u} + $WORD );
my $XPVAV   = 'P' . ( $offset{xav_fill} + $WORD );
my $AvFILLp = "x$offset{xav_fill} \L$POINTER";
my $SV_U    = "x$offset{sv_u} $POINTER";
my $AvARRAY = "x$offset{sv_u} P";

# SvANY, SvREFCNT and SvFLAGS. Heads are never given back to the system, so that of a freed value can be read.
sub head_of {
    my ($address) = @_;
    return ( 0, B::SV::REFCNT( \$address ), B::SV::FLAGS( \$address ) ) if !$KNOWS_HEADS;
    return unpack "$POINTER L L", unpack $HEAD, pack $POINTER, $address;
}

# SvRV, AvARRAY or the like, by the value's type.
sub sv_u_of {
    my ($address) = @_;
    return $KNOWS_HEADS ? unpack $SV_U, unpack $HEAD, pack $POINTER, $address : ${ B::IV::RV( \$address ) };
}

sub is_alive {
    my ($address) = @_;
    return $address && B::SV::REFCNT( \$address );
}

sub reference_to {
    my ($address) = @_;
    return B::SV::object_2svref( \$address );
}

# What B makes of an address, such as a B::CV.
sub object_at {
    my ( $address, $class ) = @_;
    return bless \$address, $class;
}

# The same for an op, in its own class. B chooses that for the op that another leads to, and op_next comes first in an op.
sub op_at {
    my ($address) = @_;
    my $before    = pack $POINTER, $address;
    return object_at( unpack( $POINTER, pack 'P', $before ), 'B::OP' )->next;
}

# AvFILLp: the last index, whatever the array's magic would say.
sub fill_of {
    my ($array) = @_;
    return B::AV::FILL( \( 0 + $array ) ) if !$KNOWS_HEADS;
    return unpack $AvFILLp, unpack $XPVAV, bytes_at( $array, $WORD );
}

# The packed addresses of an array's elements, or of the first of them. That of a hole is 0.
sub packed_addresses {
    my ( $array, $most ) = @_;
    if ( !$KNOWS_HEADS ) {
        my @elements = B::AV::ARRAY( \( 0 + $array ) );
        splice @elements, $most if defined $most && $most < @elements;
        return pack "$POINTER*",
          map { ref eq 'B::SPECIAL' ? ${$_} && ( \undef, \!0, \!1 )[ ${$_} - 1 ] : ${$_} } @elements;
    }
    my $head  = unpack $HEAD, pack $POINTER, $array;
    my $count = 1 + unpack $AvFILLp, unpack $XPVAV, $head;
    $count = $most if defined $most && $most < $count;
    return $count ? unpack $AvARRAY . $count * $WORD, $head : q{};
}

sub addresses_in {
    my ( $array, $most ) = @_;
    return unpack "$POINTER*", packed_addresses( $array, $most );
}

# Whether an address is among some that are packed.
sub is_among {
    my ( $address, $addresses ) = @_;
    my ( $wanted,  $at )        = ( pack( $POINTER, $address ), -1 );
    while ( ( $at = index $addresses, $wanted, $at + 1 ) >= 0 ) {
        return 1 if $at % $WORD == 0;
    }
    return 0;
}

# How many arguments an @_ was given, and the addresses of the first of them. Those that shift has
# taken still lie between AvALLOC and AvARRAY. None is counted as a reference, so any may have been freed.
sub passed_arguments {
    my ( $array, $most ) = @_;
    return ( $array->FILL + 1, addresses_in( ${$array}, $most ) ) if !$KNOWS_HEADS;
    my $first = word_at( word_at( ${$array} ) + $offset{xav_alloc} ) or return 0;
    my $count = ( sv_u_of( ${$array} ) - $first ) / $WORD + $array->FILL + 1;
    $most = $count if $most > $count;
    return ( $count, $most ? unpack "$POINTER*", bytes_at( $first, $most * $WORD ) : () );
}

# A reference to an element that exists. Perl's own \ would create a hash entry that was only
# passed as an argument, and would revive an argument that has been freed.
sub element_of {
    my ( $array, $index ) = @_;
    my $elements = $KNOWS_HEADS && unpack $SV_U, unpack $HEAD, pack $POINTER, $array;

    # Perl makes up the elements of @- and its like when they are asked for.
    return exists $array->[$index] ? \$array->[$index] : \undef if !$elements;
    $index += 1 + fill_of($array)                               if $index < 0;
    my $address = unpack $POINTER, unpack "P$WORD", pack $POINTER, $elements + $index * $WORD;
    return $address && B::SV::REFCNT( \$address ) ? B::SV::object_2svref( \$address ) : \undef;
}

# The same for a pad, or undef where it has nothing. The variable of a loop may stand for a hole in an
# array, which \ would fill.
sub pad_entry {
    my ( $pad, $index ) = @_;
    return exists $pad->[$index] ? \$pad->[$index] : undef if !$KNOWS_HEADS;
    my $address = $index <= $#{$pad} && word_at( sv_u_of( 0 + $pad ), $index );
    return $address && !is_half_untied($address) ? B::SV::object_2svref( \$address ) : undef;
}

# As a tied variable goes out of scope, the destructor of its object runs while its magic still points at
# a reference that has been freed.
sub is_half_untied {
    my ($address) = @_;
    return 0 if !( B::SV::FLAGS( \$address ) & B::SVs_RMG ) || !$offset{mg_obj};
    return scalar grep { $_ && !is_alive($_) }
      map { word_at( ${$_} + $offset{mg_obj} ) } grep { $IS_TIE{ $_->TYPE } } B::PVMG::MAGIC( \$address );
}

# The same for $_.
sub topic {
    my $sv = B::svref_2object( \*_ )->SV;
    return ref $sv eq 'B::SPECIAL' ? \$_ : $sv->object_2svref;
}

# The same for a hash. Perl's own \ dies on an entry that is undef itself, as %INC can have.
sub entry_of {
    my ( $hash, $key ) = @_;
    return \( ( $hash->{$key} )[0] );
}

# What points weakly at a stash, as a B object: a list, or the one value.
sub _backreferences {
    my ($stash) = @_;
    return if !$is_known{backreferences} || !( B::SV::FLAGS( \( 0 + $stash ) ) & $flag{SVphv_HasAUX} );
    my $field =
      exists $offset{xhv_backreferences}
      ? word_at( 0 + $stash ) + $offset{xhv_backreferences}
      : sv_u_of( 0 + $stash ) + ( B::svref_2object($stash)->MAX + 1 ) * $WORD + $offset{backreferences_after_buckets};
    return B::svref_2object( reference_to( word_at($field) || return ) );
}

sub _backreferrers {
    my ($stash) = @_;
    my $holder = _backreferences($stash) or return;
    return ref $holder eq 'B::AV' ? $holder->ARRAY : $holder;
}

# Every sub compiled in a package, as B objects, with each copy of each closure. A sub points
# weakly at its stash, and so the stash lists it, even when no variable leads to it.
sub subs_of {
    my ($stash) = @_;
    return grep { ref eq 'B::CV' } _backreferrers($stash);
}

# Likewise its globs, with those that have been deleted from it and that code still uses.
sub globs_of {
    my ($stash) = @_;
    return grep { ref eq 'B::GV' } _backreferrers($stash);
}

# The subs one at a time, since there may be a million closures.
sub each_sub_of {
    my ( $stash, $work ) = @_;
    my $holder  = _backreferences($stash) or return;
    my $is_list = ref $holder eq 'B::AV';
    for my $index ( 0 .. ( $is_list ? $holder->FILL : 0 ) ) {
        my $value = $is_list ? $holder->ARRAYelt($index) : $holder;
        $work->($value) if ref $value eq 'B::CV';
    }
    return;
}

# The agent cannot make an object of "use feature 'class'" without leaving a class behind. So these
# are read only on the perls whose XPVOBJ and xpvhv_aux have been looked at. They are counted in words.
my $KNOWS_CLASSES = $] >= 5.038 && $] < 5.045 && $WORD == 8 && $offset{xhv_backreferences};
my ( $XOBJECT_MAXFIELD, $XOBJECT_FIELDS, $XHV_AUX_FLAGS, $XHV_CLASS_FIELDS ) = ( 2, 4, 10, 14 );
my $HvAUXf_IS_CLASS = 0x4;

# References to the fields of such an object, its ancestors' first.
sub class_fields {
    my ($object) = @_;
    return if !$KNOWS_CLASSES;
    my $body  = word_at( 0 + $object );
    my $count = 1 + fields_at( $body + $XOBJECT_MAXFIELD * $WORD, $WORD, 'q' ) or return;
    return map { $_ && reference_to($_) } fields_at( word_at( $body, $XOBJECT_FIELDS ), $count * $WORD, 'Q*' );
}

# HvSTASH_IS_CLASS.
sub is_class {
    my ($stash) = @_;
    return 0 if !$KNOWS_CLASSES || !$stash || !( B::SV::FLAGS( \( 0 + $stash ) ) & $flag{SVphv_HasAUX} );
    return $HvAUXf_IS_CLASS & fields_at( word_at( 0 + $stash ) + $XHV_AUX_FLAGS * $WORD, 4, 'L' );
}

# The names of the fields that such a class declares itself.
sub field_names {
    my ($stash) = @_;
    my $names = is_class($stash) && word_at( word_at( 0 + $stash ), $XHV_CLASS_FIELDS ) or return;
    return map { $_->PV } B::PADNAMELIST::ARRAY( \$names );
}

# Takes pairs of an address and a length. Returns a template and pointers to read them with, and what is there.
sub sample_memory {
    my ($places) = @_;
    my $template = sprintf '%.0sP%d' x ( @{$places} / 2 ), @{$places};
    my $pointers = pack "($POINTER a0)*", splice @{$places};
    return ( $template, $pointers, join q{}, unpack $template, $pointers );
}

# Whether two such samples, in one array, are still true. The second is read only if the first is.
sub is_unchanged {
    my ($samples) = @_;
    return join( q{}, unpack $samples->[0], $samples->[1] ) eq $samples->[2]
      && join( q{}, unpack $samples->[3], $samples->[4] ) eq $samples->[5];
}

1;
