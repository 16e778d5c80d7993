use strict;
use warnings;
use JSON::PP;

package Loud {
    use overload map { my $op = $_; $op => sub { print "overload $op\n"; 1 } } qw("" 0+ bool == eq @{} &{} ${});
    sub TIESCALAR { bless {} }
    sub TIEHASH   { bless {} }
    sub TIEARRAY  { bless {} }
    sub TIEHANDLE { bless {} }
    sub AUTOLOAD  { print "$Loud::AUTOLOAD\n" if $Loud::AUTOLOAD !~ /DESTROY/; 1 }
    sub isa       { print "isa\n" }
    sub can       { print "can\n" }
}

sub take {
    my $count = @_;
    return $count;
}
my $object = bless {}, 'Loud';
tie my $scalar, 'Loud';
tie my %hash,   'Loud';
tie my @array,  'Loud';
tie our $global, 'Loud';
tie *HANDLE, 'Loud';
take( $object, $scalar, $hash{key} );
my %data = ( number => 42, ratio => 0.5, text => '7', none => undef );
my @holes;
$holes[2] = 1;
my $unset;
take( $data{absent}, \%data );
print JSON::PP->new->canonical->encode( \%data ), "\n";
print exists $holes[0] ? 'filled' : 'hole', defined $unset ? 'set' : 'unset', "\n";
print join( ' ', sort keys %Loud:: ), "\n";
