use strict;
use warnings;
use Carp qw(cluck croak);
use mro;

sub Base::greet { 'base' }
@Derived::ISA = 'Base';

sub Derived::greet {
    my $self = shift;
    return sub { $self->next::method }->();
}

sub trace {
    my $first = shift;
    for ( my $level = 0 ; my @call = caller $level ; $level++ ) {
        print join( '|', map { $_ // '' } @call[ 0 .. 5 ] ), "\n";
    }
    cluck 'here';
    return;
}
sub outer { my $anonymous = sub { trace( 'a', 2 ) }; eval { $anonymous->(1) }; return }
outer('x');
print Derived->greet, "\n";
sub Other::check { croak 'refused' }
eval { Other::check(); 1 } or print $@;
eval "\ndie 'in a string'";
print $@;

my $seen = 0;
local $SIG{__WARN__} = sub { $seen++; print "warned: @_" };
local $SIG{__DIE__}  = sub { $seen++ };
warn "one\n";
eval { die "two\n" };
my $undefined;
my $joined = "$undefined";
print "$seen\n";
die "the end\n";
