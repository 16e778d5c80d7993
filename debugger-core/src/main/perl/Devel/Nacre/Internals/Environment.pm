package Devel::Nacre::Internals::Environment;

# Recognizes %ENV and its values, under whatever name they are met. They often hold secrets.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native  reftype
);

# PERL_MAGIC_env and PERL_MAGIC_envelem. The hash that "local %ENV" has put aside keeps them.
my %IS_ENVIRONMENT = ( E => 1, e => 1 );

# A copy may have been made before the program changed or localized the original.
my %AT_START = tied %ENV ? () : %ENV;

# Whether it is the hash, one of its values, or a part of one as substr gives it.
sub is_environment {
    my ($reference) = @_;
    return 1 if $reference == \%ENV;
    return 0 if !( B::SV::FLAGS( \( 0 + $reference ) ) & ( B::SVs_SMG | B::SVs_RMG ) );
    my $sv = B::svref_2object($reference);
    return 1 if grep { $IS_ENVIRONMENT{ $_->TYPE } } $sv->MAGIC;
    return 0 if reftype($reference) ne 'LVALUE' || $sv->TYPE !~ /[xvy]/ || ref $sv->TARG eq 'B::SPECIAL';
    return is_environment( $sv->TARG->object_2svref );
}

# Whether an entry of another hash has the key and the text of one in %ENV, as those of a copy have.
# A single character is more likely a flag, which is alike by chance.
sub repeats_environment {
    my ( $key, $entry ) = @_;
    my $is_set = !tied %ENV && exists $ENV{$key};
    return 0 if !$is_set && !exists $AT_START{$key} || !( B::SV::FLAGS( \( 0 + $entry ) ) & B::SVp_POK );
    my $text = B::PV::PV( \( 0 + $entry ) );
    return length $text > 1 && ( $text eq $AT_START{$key} || $is_set && $text eq $ENV{$key} );
}

1;
