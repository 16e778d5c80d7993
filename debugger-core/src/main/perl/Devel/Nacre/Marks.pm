package Devel::Nacre::Marks;

# Writes a mark into the program's output at each recorded step, so that Nacre knows what was printed
# before it. Nacre asks for this only when it reads both streams, and takes the marks out again.

use v5.26;
use Devel::Nacre::Inert qw(State::%setting Native::%constant Link::handle);

my $HIGH_DESCRIPTOR = 200;

my ( @streams, $link );

# The marks go to copies, since the program may later point its own handles at its files.
sub start {
    return if !$setting{MARK_OUTPUT} || !$constant{F_SETFD};
    for my $stream ( \*STDOUT, \*STDERR ) {
        my $high = fcntl $stream, $constant{F_DUPFD}, $HIGH_DESCRIPTOR or return;
        open my $copy, '>&=', 0 + $high or return;    ## no critic (RequireBriefOpen)
        fcntl $copy, $constant{F_SETFD}, 1;
        binmode $copy;
        push @streams, $copy;
    }
    $link = handle();
    return;
}

# Returns whether it was written. A program that has closed the link has closed the copies too.
sub mark {
    return 0 if !$link || $link != handle();
    my $mark = "\0nacre$setting{MARK_OUTPUT}\0";
    return 2 == grep { syswrite $_, $mark } @streams;
}

1;
