#!/usr/bin/perl
# Two pairs of objects that point at each other. Only the pair with a weak link is
# destroyed when its variables go.
use strict;
use warnings;

use Scalar::Util qw(weaken);

sub Node::new {
    my ( $class, $name ) = @_;
    return bless { name => $name }, $class;
}

sub Node::DESTROY {
    my ($self) = @_;
    my $when = ${^GLOBAL_PHASE} eq 'DESTRUCT' ? 'only at exit' : 'in time';
    print "$self->{name} destroyed $when\n";
    return;
}

sub make_pair {
    my ( $label, $weak ) = @_;
    my $parent = Node->new("$label parent");
    my $child  = Node->new("$label child");
    $parent->{child} = $child;
    $child->{parent} = $parent;
    weaken( $child->{parent} ) if $weak;
    return;
}

make_pair( 'weak',   1 );
make_pair( 'strong', 0 );
print "end of the program\n";
