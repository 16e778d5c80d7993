use strict;
use warnings;
use feature 'signatures';
no warnings 'experimental::signatures';
use List::Util qw(first reduce);
use Scalar::Util 'weaken';

package Callable {
    use overload '&{}' => sub { my $self = shift; sub { "overloaded @_" } };
}
my $store = 1;
sub place : lvalue { $store }
sub context { wantarray ? 'list' : defined wantarray ? 'scalar' : print "void\n" }
sub jump    { unshift @_, 'jumped'; goto &show }
sub show    { print "@_ from ", ( caller 0 )[3], "\n" }
sub order   { $b <=> $a }
sub change  { $_[0] = 'changed' }
sub eat     { shift }
sub share   { &eat; "@_" }
sub add ( $x, $y = 2 ) { $x + $y }
sub AUTOLOAD { our $AUTOLOAD }

place() = 5;
print "$store\n";
print context(), scalar context(), "\n";
context();
jump(1);
print join( ',', sort order 1, 3, 2 ), "\n";
print first { $_ > 1 } 1, 2, 3;
print reduce { $a * $b } 1 .. 4;
my $alias = 'same';
change($alias);
print $alias, share( 1, 2 ), add(1), missing(), "\n";
eval { add() };
print $@;
eval { &weaken( \1, 2 ) };
print $@;
print +( bless sub { 'plain' }, 'Callable' )->('call'), "\n";
our $row = 'format';

format STDOUT =
@<<<<<<<
$row
.
write;
