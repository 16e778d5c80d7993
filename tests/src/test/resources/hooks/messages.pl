use warnings;
package Text { use overload '""' => sub { $_[0][0] } }
sub all {
    warn 'bare';
    warn bless [$_], 'Text' for 'object', "line\n";
    warn "wide \x{263a}\n";
    { no warnings; warn "quiet \x{263a}\n" }
    { local $@ = 'old'; warn }
    my $sum = 1 + undef;
}
all();
open my $in, '<', $0 or die;
<$in>;
all();
sub Tied::TIEHANDLE { bless [], 'Tied' }
sub Tied::PRINT     { print STDOUT 'tied: ', length $_[1], ' from ', ( caller 0 )[1], "\n" }
tie *STDERR, 'Tied';
all();
untie *STDERR;
{ local *STDERR; open STDERR, '>', \my $text or die; all(); print length $text, "\n" }
close STDERR;
all();
print "end\n";
