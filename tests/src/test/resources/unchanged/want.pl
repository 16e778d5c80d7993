use strict;
use warnings;
use Want;

my $store = 0;

sub knob : lvalue {
    if ( want(qw(LVALUE ASSIGN)) ) {
        ($store) = want('ASSIGN');
        lnoreturn;
    }
    rreturn $store;
    return;
}

sub shape {
    return { key => 'hash' } if want('HASH');
    return ['array']         if want('ARRAY');
    return sub { 'code' }    if want('CODE');
    return 0                 if want('BOOL');
    return ( Want::howmany() ) x 2 if want('LIST');
    return 'scalar';
}
my $value = knob();
print "v=$value\n";
knob() = 5;
$value = knob();
print "v=$value\n";
print shape()->{key}, "\n";
print shape()->[0],   "\n";
print shape()->(),    "\n";
print "false\n" if !shape();
my ( $first, $second ) = shape();
my $one = shape();
print "$first $second $one\n";
