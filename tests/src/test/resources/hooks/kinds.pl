use warnings;
sub named { print "named: $_[0]" }
package Callable { use overload '&{}' => sub { \&main::named } }
sub both { eval { die "d\n" }; print "error: $@"; eval { warn "w\n"; 1 } or print "warn died: $@" }
for my $hook ( 'named', 'main::named', *named, \*named, \&named, bless( [], 'Callable' ),
    bless( sub { named(@_) }, 'Blessed' ), 'DEFAULT', 'IGNORE', '', undef, 'missing', \&declared, [] ) {
    { local $SIG{__DIE__}  = $hook; both() }
    { local $SIG{__WARN__} = $hook; both() }
}
$SIG{__DIE__} = sub { print join( ' ', map { ( caller $_ )[ 1, 2, 3 ] } 0, 1 ), "\n"; die "again $_[0]" };
both();
$SIG{__WARN__} = sub { warn "inner $_[0]"; $SIG{__WARN__} = \&named };
both() for 1, 2;
delete @SIG{qw(__DIE__ __WARN__)};
both();
print join( ',', tied(%SIG) // 'untied', grep { /^__/ } keys %SIG ), "\n";
