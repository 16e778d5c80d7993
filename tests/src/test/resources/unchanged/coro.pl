use strict;
use warnings;
use Coro;

sub Guard::DESTROY { print "freed $_[0][0]\n" }

sub work {
    my $name  = shift;
    my $guard = bless [$name], 'Guard';
    for my $round ( 1, 2 ) {
        print "$name $round\n";
        cede;
    }
    return uc $name;
}

# Under any debugger Coro dies of a "Bizarre copy" in async(\&work), so each coroutine has a block.
my @workers = map { my $name = $_; async { work($name) } } qw(red blue);
print join( ' ', map { $_->join } @workers ), "\n";

my $channel  = Coro::Channel->new(1);
my $producer = async {
    $channel->put($_) for 1 .. 3;
    $channel->shutdown;
};
while ( my $item = $channel->get ) {
    print "got $item\n";
}

my $cancelled = async { work('cancelled') };
cede;
$cancelled->cancel;
my $interrupted = async {
    eval { work('interrupted') };
    print "caught $@";
};
cede;
$interrupted->throw("stop\n");
$interrupted->join;
print "end\n";
