package Devel::Nacre::Rewind::Limits;

# Whether this process can be copied, and how many copies there is room for.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts  are_contexts_known
  Internals::Syscalls  has_syscalls read_small
  Transport::Forks     has_threads
  Transport::Target    $is_in_command $is_launched
);

# The part of the available memory that the copies may come to use, should each of their pages change.
my $MEMORY_SHARE = 0.5;

# Why it never can be, as the end of a sentence. Nothing if it can.
sub obstacle {
    return 'on Windows, which has no fork'                           if $^O eq 'MSWin32';
    return 'in a program that it has not started'                    if !$is_launched && !$is_in_command;
    return 'here: that takes Linux, on a 64-bit processor'           if !has_syscalls();
    return 'in a program that has started threads'                   if has_threads();
    return 'with this perl, whose structures it does not understand' if !are_contexts_known();
    return;
}

# A number, and for 0 the reason.
sub room_for_copies {
    my %status = read_small('/proc/self/status') =~ /^(Threads|VmRSS):\s+(\d+)/mg;
    return ( 0, 'while the program cannot read /proc' )   if !%status;
    return ( 0, 'in a program that has started threads' ) if $status{Threads} > 1;
    my ($available) = read_small('/proc/meminfo') =~ /^MemAvailable:\s+(\d+)/m;
    state $group = '/sys/fs/cgroup' . ( read_small('/proc/self/cgroup') =~ /^0::(.*)/m )[0];
    if ( my $most = 0 + read_small("$group/memory.max") ) {
        my $left = $most / 1024 - $status{VmRSS};
        $available = $left if $left < $available;
    }
    my $room = int( $MEMORY_SHARE * $available / ( $status{VmRSS} || 1 ) );
    return $room > 0 ? $room : ( 0, 'without more free memory, since a copy may grow as large as the program' );
}

1;
