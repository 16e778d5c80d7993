use strict;
use warnings;
use Carp ();
use Future;
use Mojo::IOLoop;
use Mojo::Promise;

sub Guard::DESTROY { print "freed $_[0]{name}\n" }
sub Counted::TIESCALAR { return bless { value => $_[1] }, $_[0] }
sub Counted::FETCH     { print "fetched\n"; return $_[0]{value} }

sub plan {
    my ($name) = @_;
    my $guard = bless { name => $name }, 'Guard';
    return Mojo::IOLoop->timer( 0 => sub { print "$guard->{name} under ", ( caller 1 )[3], "\n" } );
}

Mojo::IOLoop->remove( plan("cancelled $_") ) for 1, 2;
plan('timer');
Mojo::IOLoop->start;

my $future = Future->new;
tie my $tied, 'Counted', sub { print "tied callback\n" };
my %missing;
for ( 1, 2 ) {
    $future->on_done( $tied, $missing{key} );
    'topic' =~ /(op)/;
    ( $@, $! ) = ( 'error', 2 );
    $future->on_ready( sub { print Carp::longmess('trace') =~ s/0x\w+//gr } );
    print "$_ $1 $@ ", 0 + $!, ' ', scalar( keys %missing ), "\n";
}
$future->done;

Mojo::Promise->resolve(1)->then( sub { die "rejected\n" } )->catch( sub { print "caught @_" } )->wait;
