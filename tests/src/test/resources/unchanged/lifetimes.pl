use strict;
use warnings;

sub Guard::DESTROY { print "freed $_[0]{name}\n" }
sub guard { return bless { name => shift }, 'Guard' }

sub use_it {
    my $given = shift;
    my $own   = guard('own');
    print "using\n";
    return;
}
{
    my $scoped = guard('scoped');
    my %held   = ( inner => [ guard('inner') ] );
    print "inside\n";
    delete $held{inner};
    print "deleted\n";
}
print "outside\n";
use_it( guard('argument') );
print "called\n";
guard('discarded');
print "discarded\n";
my $closure = do { my $captured = guard('captured'); sub { $captured->{name} } };
$closure->();
undef $closure;
print "dropped\n";
eval { die guard('thrown') };
$@ = '';
print "cleared\n";
our $last = guard('last');
END { print "end $?\n" }
