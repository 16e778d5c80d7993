use strict;
use warnings;
use Future;
use Future::Utils qw(fmap repeat);

my @pending;

sub fetch {
    my $offset = shift;
    push @pending, my $answer = Future->new;
    return $answer->then(
        sub {
            my $value = shift;
            return $value < 0 ? Future->fail("negative\n") : Future->done( $value + $offset );
        }
    );
}
my $each  = fmap { fetch(shift) } foreach => [ 1, 2 ], concurrent => 2;
my $again = repeat { fetch(3) } until => sub { my $try = shift; $try->result > 6 };
my $saved = fetch(4)->else( sub { my $error = shift; Future->done(0) } );
my $all   = Future->needs_all( $each, $again, $saved )->transform( done => sub { join ',', @_ } );
shift(@pending)->done($_) for 1, 2, 3, -1, 5;
print $all->get, "\n";
