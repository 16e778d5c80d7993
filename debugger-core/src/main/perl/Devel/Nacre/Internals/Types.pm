package Devel::Nacre::Internals::Types;

# The types of perl's values, by the names that reftype gives them.

use v5.26;
use Devel::Nacre::Pragma;

our $SVt_PVAV = B::svref_2object( [] )->FLAGS & 0xff;

# A scalar becomes a glob or a regexp when one is assigned to it, and is then no longer plain.
our %IS_PLAIN_SCALAR = map { $_ => 1 } qw(SCALAR REF VSTRING LVALUE);
our %IS_SCALAR       = ( %IS_PLAIN_SCALAR, GLOB => 1, REGEXP => 1 );
our %IS_AGGREGATE    = map { $_ => 1 } qw(ARRAY HASH CODE IO FORMAT OBJECT);

# The sigil of the variable in each slot of a glob.
our %SIGIL_OF = ( SCALAR => q{$}, ARRAY => q{@}, HASH => q{%}, CODE => q{&} );

1;
