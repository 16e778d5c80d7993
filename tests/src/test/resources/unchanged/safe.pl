use strict;
use warnings;
use Safe;

sub Rates::vat {
    my $net = shift;
    return $net * 1.2;
}
sub Rates::refuse { die "refused\n" }
my $box = Safe->new;
$box->permit('sort');
$box->share_from( 'Rates', [ '&vat', '&refuse' ] );
for my $code (
    'my $net = 10; vat($net)',
    'my $object = bless {}, "A"; ref $object',
    'sub twice { my $n = shift; 2 * $n } twice(2) + twice(3)',
    'refuse(); 1',
    'system "true"',
    'join ",", sort { $b <=> $a } 1 .. 3',
    )
{
    my $result = $box->reval($code);
    print $result // "error: $@", "\n";
}
my $adder = $box->reval('my $sum = 0; sub { $sum += shift }');
$adder->(2);
print $adder->(3), "\n";
${ $box->varglob('given') } = 'shared';
print $box->reval('$given'), "\n";
