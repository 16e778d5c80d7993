package Devel::Nacre::Transport::Descriptors;

# Keeps the agent's handles out of the way of the program's.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native  %constant
);

# Above the descriptors that the program would get alone.
our $HIGH_DESCRIPTOR = 200;

# Runs a sub that opens handles. One that took the place of a closed STDIN, STDOUT or STDERR would
# get the program's warnings, and perl would not close it when it is freed.
sub sparing_standard {
    my ($open) = @_;
    my @placeholders;
    socket $placeholders[$_], $constant{AF_INET}, $constant{SOCK_STREAM}, 0 for 0 .. 2;
    my $result = $open->();
    close $_ for @placeholders;    ## no critic (RequireCheckedClose)
    return $result;
}

# A copy of a handle on a high descriptor, which exec closes. Nothing if there can be none.
sub high_copy {
    my ( $handle, $mode ) = @_;
    my $high = $constant{F_SETFD} && fcntl $handle, $constant{F_DUPFD}, $HIGH_DESCRIPTOR or return;
    open my $copy, "$mode&=", 0 + $high or return;    ## no critic (RequireBriefOpen)
    fcntl $copy, $constant{F_SETFD}, 1;
    binmode $copy;
    return $copy;
}

# The same where that can be had, and else any copy.
sub any_copy {
    my ( $handle, $mode ) = @_;
    return high_copy( $handle, $mode ) if $constant{F_SETFD};
    open my $copy, "$mode&", fileno $handle or return;    ## no critic (RequireBriefOpen)
    binmode $copy;
    return $copy;
}

1;
