use v5.36;
use Future;
use Future::AsyncAwait;

sub Guard::DESTROY ($self) { say "freed $self->[0]" }
my @pending;

sub later () {
    push @pending, Future->new;
    return $pending[-1];
}

async sub fetch ($offset) {
    my $value = await later();
    return $value + $offset;
}

async sub total ($name) {
    my $guard = bless [$name], 'Guard';
    my $sum   = 0;
    for my $offset ( 1, 2 ) {
        $sum += await fetch($offset);
    }
    say "total $sum";
    return $sum;
}
my $first = total('first');
shift(@pending)->done($_) for 10, 20;
say $first->get;

my $careful = async sub {
    my $ok = eval {
        await fetch(0);
        1;
    };
    return $ok ? 'fine' : "caught $@";
};
my $second = $careful->();
shift(@pending)->fail("no answer\n");
print $second->get;

my $cancelled = total('cancelled');
$cancelled->cancel;
say shift(@pending)->state;
undef $cancelled;

my $both = Future->needs_all( fetch(1), fetch(2) );
pop(@pending)->done(5) while @pending;
say join ',', $both->get;
