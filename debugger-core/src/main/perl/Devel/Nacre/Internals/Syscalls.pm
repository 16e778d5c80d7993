package Devel::Nacre::Internals::Syscalls;

# Linux's system calls, made directly. Perl's own fork would flush the program's buffers and make a child that
# the program can see. And what is read this way is not tainted, and leaves the "_" handle alone.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Layout  %size
);

# The numbers on x86-64, and those of asm-generic/unistd.h.
my %NUMBERS = (
    brk             => [ 12,  214 ],
    clock_gettime   => [ 228, 113 ],
    clone           => [ 56,  220 ],
    close           => [ 3,   57 ],
    dup3            => [ 292, 24 ],
    exit_group      => [ 231, 94 ],
    fcntl           => [ 72,  25 ],
    flock           => [ 73,  32 ],
    getdents64      => [ 217, 61 ],
    getitimer       => [ 36,  102 ],
    getpid          => [ 39,  172 ],
    getppid         => [ 110, 173 ],
    getsockopt      => [ 55,  209 ],
    ioctl           => [ 16,  29 ],
    kill            => [ 62,  129 ],
    lseek           => [ 8,   62 ],
    openat          => [ 257, 56 ],
    pipe2           => [ 293, 59 ],
    ppoll           => [ 271, 73 ],
    prctl           => [ 157, 167 ],
    read            => [ 0,   63 ],
    readlinkat      => [ 267, 78 ],
    recvmsg         => [ 47,  212 ],
    rt_sigaction    => [ 13,  134 ],
    rt_sigprocmask  => [ 14,  135 ],
    rt_sigtimedwait => [ 128, 137 ],
    sendmsg         => [ 46,  211 ],
    setitimer       => [ 38,  103 ],
    shutdown        => [ 48,  210 ],
    socketpair      => [ 53,  199 ],
    statx           => [ 332, 291 ],
    userfaultfd     => [ 323, 282 ],
    wait4           => [ 61,  260 ],
    waitid          => [ 247, 95 ],
    write           => [ 1,   64 ],
);

# Which of those a processor uses, by its number in an ELF header: x86-64, AArch64 and RISC-V.
my %COLUMN = ( 62 => 0, 183 => 1, 243 => 1 );

# These are the same on all three.
our %linux = (
    AT_FDCWD        => -100,
    F_GETFD         => 1,
    F_GETFL         => 3,
    F_SETFL         => 4,
    F_DUPFD_CLOEXEC => 1030,
    O_RDONLY        => 0,
    O_WRONLY        => 1,
    O_RDWR          => 2,
    O_ACCMODE       => 3,
    O_NOCTTY        => 0x100,
    O_APPEND        => 0x400,
    O_NONBLOCK      => 0x800,
    O_CLOEXEC       => 0x8_0000,
    O_PATH          => 0x20_0000,
    WNOHANG         => 1,
    WALL            => 0x4000_0000,
    WCLONE          => 0x8000_0000,
);

my ( $SIG_SETMASK, $SIGSET_SIZE, $AT_EMPTY_PATH, $STATX_BASIC_STATS ) = ( 2, 8, 0x1000, 0x7ff );
my %KIND = ( 1 => 'pipe', 2 => 'device', 4 => 'folder', 6 => 'device', 8 => 'file', 12 => 'socket' );

my $column;

sub has_syscalls {
    state $is_known = do {
        my $header = q{};
        if ( $^O eq 'linux' && $size{pointer} == 8 && sysopen my $perl, '/proc/self/exe', 0 ) {
            binmode $perl;
            sysread $perl, $header, 20;
        }
        ($column) = map { $COLUMN{$_} } grep { $_ == unpack 'x18 S', pack 'a20', $header } keys %COLUMN;
        defined $column;
    };
    return $is_known;
}

# A number is passed as it is, and a string by its address. Returns -1 if it fails.
sub sys {    ## no critic (RequireArgUnpacking)
    my $number = $NUMBERS{ +shift }[$column];
    return syscall $number, @_;
}

sub open_path {
    my ( $path, $flags ) = @_;
    return sys( openat => $linux{AT_FDCWD}, $path, $flags | $linux{O_CLOEXEC}, 0 );
}

sub close_all {
    my (@descriptors) = @_;
    sys( close => 0 + $_ ) for @descriptors;
    return;
}

# Gives a descriptor the lowest free number from some number on, and returns that.
sub move_above {
    my ( $descriptor, $lowest ) = @_;
    my $moved = sys( fcntl => $descriptor, $linux{F_DUPFD_CLOEXEC}, $lowest );
    close_all($descriptor);
    return $moved;
}

# The start of a file of /proc or /sys. Empty if there is none.
sub read_small {
    my ($path) = @_;
    my $file = open_path( $path, $linux{O_RDONLY} );
    return q{} if $file < 0;
    my $count = sys( read => $file, my $text = "\0" x 4096, 4096 );
    close_all($file);
    return $count > 0 ? substr $text, 0, $count : q{};
}

sub write_small {
    my ( $path, $text ) = @_;
    my $file = open_path( $path, $linux{O_WRONLY} );
    sys( write => $file, "$text", length $text );
    return close_all($file);
}

sub open_descriptors {
    my $folder = open_path( '/proc/self/fd', $linux{O_RDONLY} );
    my ( $entries, @names ) = "\0" x 8192;
    while ( ( my $end = sys( getdents64 => $folder, $entries, length $entries ) ) > 0 ) {
        for ( my $at = 0 ; $at < $end ; ) {
            ( my $length, $names[@names] ) = unpack "\@$at x16 S x Z*", $entries;
            $at += $length;
        }
    }
    close_all($folder);
    return map { 0 + $_ } grep { !tr/.// && $_ != $folder } @names;
}

# A hash of kind, inode (with its device) and version (its size and time). Nothing if it is not open.
sub stat_of {
    my ($descriptor) = @_;
    my ( $no_path, $statx ) = ( q{}, "\0" x 256 );
    return if sys( statx => $descriptor, $no_path, $AT_EMPTY_PATH, $STATX_BASIC_STATS, $statx ) < 0;
    my ( $mode, $inode, $length, $seconds, $nanoseconds, $device ) = unpack '@28 S @32 Q Q @112 q L @136 Q', $statx;
    return {
        kind    => $KIND{ $mode >> 12 } // 'other',
        inode   => "$device:$inode",
        version => "$length $seconds $nanoseconds"
    };
}

sub name_behind {
    my ($descriptor) = @_;
    my ( $link, $name ) = ( "/proc/self/fd/$descriptor", "\0" x 4096 );
    my $length = sys( readlinkat => $linux{AT_FDCWD}, $link, $name, length $name );
    return $length > 0 ? substr $name, 0, $length : q{};
}

# The set of all signals but some.
sub signals_but {
    my (@spared) = @_;
    my $set = "\xff" x $SIGSET_SIZE;
    vec( $set, $_ - 1, 1 ) = 0 for @spared;
    return $set;
}

# Returns the mask that there was.
sub swap_signal_mask {
    my ($mask) = @_;
    sys( rt_sigprocmask => $SIG_SETMASK, $mask, my $before = "\0" x $SIGSET_SIZE, $SIGSET_SIZE );
    return $before;
}

# No END block or destructor runs, and no buffer is written.
sub exit_at_once {
    my ($status) = @_;
    return sys( exit_group => 0 + $status );
}

1;
