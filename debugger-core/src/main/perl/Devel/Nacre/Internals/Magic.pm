package Devel::Nacre::Internals::Magic;

# Reads values whose magic would run code, as that of a tie or of Variable::Magic does, without setting it off.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory  fill_of reference_to sv_u_of
  Internals::Native  reftype
  Internals::Types   %IS_AGGREGATE
);

my $ANY = B::SVs_GMG | B::SVs_SMG | B::SVs_RMG;

# The magic that extensions attach: PERL_MAGIC_ext, PERL_MAGIC_uvar and PERL_MAGIC_extvalue.
my %IS_FOREIGN = map { $_ => 1 } qw(~ U ^);

# By LvTYPE. What substr and vec give as lvalues reads another scalar, and an element that was passed
# before it existed is looked up in its hash or array.
my %READS_TARGET = map { $_ => 1 } qw(x v y);

sub has_foreign_magic {
    my ($reference) = @_;
    return B::SV::FLAGS( \( 0 + $reference ) ) & $ANY
      && scalar grep { $IS_FOREIGN{ $_->TYPE } } B::svref_2object($reference)->MAGIC;
}

# Whether reading a scalar may run code.
sub runs_code {
    my ($reference) = @_;
    return 0 if !( B::SV::FLAGS( \( 0 + $reference ) ) & B::SVs_GMG );
    my $sv = B::svref_2object($reference);
    return 1 if grep { $IS_FOREIGN{$_} || $_ eq 'p' || $_ eq 'q' } map { $_->TYPE } $sv->MAGIC;
    return 0 if ref $sv ne 'B::PVLV' || !$READS_TARGET{ $sv->TYPE } || ref $sv->TARG eq 'B::SPECIAL';
    return runs_code( $sv->TARG->object_2svref );
}

# What a scalar refers to, as it is stored. The target may be one that B has no object for.
sub stored_target {
    my ($address) = @_;
    return reference_to( sv_u_of($address) );
}

# A copy of what a scalar had in it when it was last read or set.
sub stored_value {
    my ($reference) = @_;
    my $sv          = B::svref_2object($reference);
    my $flags       = $sv->FLAGS;
    return stored_target( 0 + $reference ) if $flags & B::SVf_ROK;
    return $sv->PV                         if $flags & B::SVp_POK;
    return $sv->NVX                        if $flags & B::SVp_NOK;
    return !( $flags & B::SVp_IOK ) ? undef : $flags & B::SVf_IVisUV ? $sv->UVX : $sv->IVX;
}

# Perl asks an array's magic for its length.
sub length_of {
    my ($array) = @_;
    return has_foreign_magic($array) ? 1 + fill_of($array) : scalar @{$array};
}

# The object behind a tied scalar, or behind an element of a tied array or hash.
sub tie_of_scalar {
    my ($reference) = @_;
    return if !( B::SV::FLAGS( \( 0 + $reference ) ) & B::SVs_GMG );
    my ($magic) = grep { $_->TYPE eq 'q' || $_->TYPE eq 'p' } B::svref_2object($reference)->MAGIC or return;
    return $reference if !${ $magic->OBJ };
    my $object = $magic->OBJ->object_2svref;
    return reftype($object) eq 'REF' ? ${$object} : $object;
}

# The object that a referent is tied to.
sub tie_of {
    my ($reference) = @_;
    my $type = reftype $reference;
    return tied %{$reference}                      if $type eq 'HASH';
    return tied @{$reference}                      if $type eq 'ARRAY';
    return *{$reference}{IO} && tied *{$reference} if $type eq 'GLOB';
    return $IS_AGGREGATE{$type} ? undef : scalar tie_of_scalar($reference);
}

sub descriptor_of {
    my ($handle) = @_;
    my $io = reftype($handle) eq 'GLOB' ? *{$handle}{IO} : $handle;
    return if !$io || grep { $_->TYPE eq 'q' } B::svref_2object($io)->MAGIC;
    return fileno $io;
}

# Whether it is one such as $1, whose value perl makes up on each reading.
sub is_special_variable {
    my ($reference) = @_;
    my $sv = B::svref_2object($reference);
    return ref $sv eq 'B::PVMG' && $sv->FLAGS & B::SVs_GMG && scalar grep { $_->TYPE eq "\0" } $sv->MAGIC;
}

1;
