use strict;
use warnings;

my @log;

package Audited {
    use Moose::Role;
    requires 'deposit';
    before deposit => sub { my ( $self, $amount ) = @_; push @log, "before $amount" };
    around deposit => sub {
        my ( $next, $self, $amount ) = @_;
        my $net = $amount - 1;
        return $self->$next($net);
    };
}

package Account {
    use Moose;
    has balance => ( is => 'rw', isa => 'Int', lazy => 1, default => sub { my $start = 10; $start } );
    has history => ( is => 'ro', traits => ['Array'], default => sub { [] }, handles => { note => 'push' } );

    sub deposit {
        my ( $self, $amount ) = @_;
        my $total = $self->balance + $amount;
        $self->note($total);
        return $self->balance($total);
    }
    after deposit => sub {
        my $self = shift;
        push @log, 'after ' . $self->balance;
    };
    with 'Audited';
    __PACKAGE__->meta->make_immutable;
}
my $account = Account->new;
$account->deposit($_) for 5, 7;
print "@log\n";
