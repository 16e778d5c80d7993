package Devel::Nacre::Inspect::ClassOutlines;

# The little that a preview must know of a class, as nacre.protocol.data.ClassOutline. It is asked
# at every stop, where a class's methods would take too long to list.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Stashes   ancestry
  Transport::Requests  register
  Inspect::Symbols     is_own_package
);

sub _outlines {
    my ($request) = @_;
    return [ map { +{ ancestry => [ ancestry($_) ], library => 0 + !is_own_package($_) } } @{ $request->{names} } ];
}

register( ClassOutlines => \&_outlines );

1;
