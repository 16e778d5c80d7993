use strict;
my $n = 0;
while ( $n < 2 ) {
    $n++;
}
if ( $n == 1 ) {
    $n = 10;
}
elsif ( $n == 2 ) {
    $n = 20;
}
my @sorted = sort { by_size() } 3, 1;
my @mapped = map { $_ + 1 } @sorted;
$n++; $n++;
my $text = <<"END";
  $n
END
eval {
    thrower();
    $n = 0;
};
jumper(1);
my $object = bless [], 'Gone';
undef $object;
$n = fact(3);

sub by_size { $a <=> $b }
sub thrower {
    die "thrown\n";
}
sub jumper { goto &target }
sub target {
    return $_[0];
}
sub fact {
    my ($k) = @_;
    return $k < 2 ? 1 : $k * fact( $k - 1 );
}
sub Gone::DESTROY {
    $n++;
}
