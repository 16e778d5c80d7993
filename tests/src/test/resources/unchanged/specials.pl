use strict;
use warnings;

system 'perl', '-e', 'exit 3';
open my $in, '<', \"one\ntwo\nthree\n" or die;
my $line = <$in>;
eval { die "kept\n" };
stat '.';
my $text = 'abcabc';
$text =~ /(b)/g;
local ( $,, $\, $/, $" ) = ( '-', "!\n", 'x', '+' );
my $old = select STDERR;
$! = 2;
for ('topic') {
    my @pair = ( 1, 2 );
    my $nothing = 1;
    print STDOUT $@, $! + 0, $?, $_, $., $1, $&, pos $text, "@pair", $/, -d _, select;
}
select $old;
$text =~ //g;
print pos $text, $|, $^W, $0, scalar @ARGV;
srand 7;
my $first = rand;
print $first, rand;

my %colour = map { $_ => 1 } 'a' .. 'e';
my $turns  = 0;
while ( my ($key) = each %colour ) {
    last if ++$turns > 20;
    delete $colour{$key} if $turns == 2;
}
my @list = qw(x y);
while ( my ( $index, $item ) = each @list ) {
    print $index, $item;
}
print $turns;
exit 5;
