package Data;
our $text   = "two\nlines";
our $number = -1.50;
our $unset;
use overload ();
our @list  = ( 1, undef, 'three', [ 4, [ 5, [6] ] ] );
our @none  = ();
our %table = ( a => 1, 'b c' => { d => [], e => {} }, 7 => \'ref' );
our $code  = \&named;
our $cycle = { name => 'loop' };
$cycle->{self} = $cycle;
our @sparse;
$sparse[2] = 'last';
our $shared = [3];
our $both   = [ ( [ 1, 2 ] ) x 2 ];
our @patterns = ( qr/a.b/i, qr{/x/} );
our ( $glob, @glob, %glob ) = ( 'scalar', 1, 2 );
open LOG, '>&', STDOUT;
sub named { 1 }
my $anon = sub {
    2;
};
my @mine = ( 1 .. 12 );
my %mine = map { $_ => 1 } 'a' .. 'e';
$! = 2;
$DB::single = 1;
1;
