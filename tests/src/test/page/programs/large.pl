my %square = map +( "n$_" => $_ * $_ ), 10 .. 59;
my $story  = 'word ' x 150 . 'the end';
my $tree   = { twigs => [ map +{ leaf => $_ }, 1 .. 12 ] };
$tree->{self} = $tree;
$square{n59} = 'changed';
die "oops";
