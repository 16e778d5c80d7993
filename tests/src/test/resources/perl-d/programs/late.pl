my $before = 1;
require Late;
my $word = Late::hello();
eval "sub made {\n    my \$v = 4;\n    return \$v;\n}\n1";
my $made = made();
my $sum  = eval "my \$inner = 2;\n\$inner + \$made";
$word .= $sum;
