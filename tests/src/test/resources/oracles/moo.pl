use strict;
use warnings;

my @log;

package Audited {
    use Moo::Role;
    requires 'deposit';
    before deposit => sub { my ( $self, $amount ) = @_; push @log, "before $amount" };
    around deposit => sub {
        my ( $next, $self, $amount ) = @_;
        my $net = $amount - 1;
        return $self->$next($net);
    };
}

package Account {
    use Moo;
    use namespace::clean;
    has balance => ( is => 'rw', lazy => 1, builder => 1, trigger => sub { my $new = $_[1]; push @log, $new } );

    sub _build_balance {
        my $start = 10;
        return $start;
    }

    sub deposit {
        my ( $self, $amount ) = @_;
        my $total = $self->balance + $amount;
        return $self->balance($total);
    }
    after deposit => sub {
        my $self = shift;
        push @log, 'after ' . $self->balance;
    };
    with 'Audited';
}
my $account = Account->new;
$account->deposit($_) for 5, 7;
print "@log\n";
