use strict;
use feature qw(say fc);

our $depth = 0;

sub leaf {
    my $here = 'leaf';
    local $_ = 'topic';
    'key=value' =~ /(\w+)=(?<right>\w+)/;
    eval { die "earlier\n" };
    $! = 2;
    $DB::single = 1;
    return wantarray ? ( 1, [2] ) : { one => 1 };
}

sub down {
    my ($n) = @_;
    my %seen = ( level => $n );
    return $n ? down( $n - 1 ) : scalar leaf( undef, -1.5, "it's", "a\tb\n", [], \*STDOUT, *STDERR, '', 'x' x 20 );
}

sub bare { return &down }

my $outer = 'file';
my $anon  = sub { my @got = bare(2); return };
eval {
    eval '$anon->("first"); 1' or die;
};
my @list = leaf();
leaf();
exit 3;
