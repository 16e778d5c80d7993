package Devel::Nacre::Record::WrittenPages;

# Has Linux say which pages of malloc's heap have been written. It can from 6.7 on: a userfaultfd write-protects the
# pages, the kernel lifts that by itself at the first write, and PAGEMAP_SCAN lists the pages where it has done so.
# The program sees no signal and no error, whether it writes from Perl, from XS or by a system call.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Syscalls     %linux close_all has_syscalls move_above open_path read_small stat_of sys
  Transport::Descriptors  $HIGH_DESCRIPTOR
);

# From linux/userfaultfd.h and linux/fs.h.
my ( $UFFDIO_API, $UFFDIO_REGISTER, $UFFDIO_UNREGISTER ) = ( 0xc018_aa3f, 0xc020_aa00, 0x8010_aa01 );
my ( $UFFD_API, $USER_MODE_ONLY, $WP_ASYNC, $MODE_WP )   = ( 0xaa, 1, 1 << 15 | 1 << 13, 2 );
my ( $PAGEMAP_SCAN, $WP_MATCHING, $PAGE_IS_WRITTEN )     = ( 0xc060_6610, 1, 2 );
my ( $SCAN_ARGUMENT, $SCAN_ARGUMENT_SIZE, $REGION_SIZE ) = ( 'Q5 P Q6', 96, 24 );

# The largest page that any of the processors has.
my $ALIGNMENT   = 1 << 16;
my $MOST_RANGES = 8192;
my $AT_ONCE     = 32 * $REGION_SIZE;

# The descriptor belongs to the memory of the process that opened it, and so is of no use in a copy.
my ( $descriptor, $inode, $owner, $is_refused, $start, $end );

# The kernel's list of ranges, and those that it had listed by the last scan.
my ( $ranges, $known_ranges );

# That of the userfaultfd, unless the program has closed it.
sub tracking_descriptor {
    return defined $descriptor && ( stat_of($descriptor) // {} )->{inode} eq $inode ? $descriptor : ();
}

sub unprotect_pages {
    if ( my ($open) = tracking_descriptor() ) {
        sys( ioctl => $open, $UFFDIO_UNREGISTER, my $range = pack 'Q2', $start, $end - $start )
          if $owner == sys('getpid');
        close_all($open);
    }
    ( $descriptor, $owner, $ranges, $known_ranges ) = ();
    return;
}

# A new thread shares the descriptor, and must leave it to the first.
sub CLONE {
    ( $descriptor, $owner ) = ();
    return;
}

sub _open {
    unprotect_pages();
    my $opened = sys( userfaultfd => $linux{O_CLOEXEC} | $USER_MODE_ONLY );
    return 0 if $opened < 0 || ( $opened = move_above( $opened, $HIGH_DESCRIPTOR ) ) < 0;
    ( $descriptor, $inode, $owner ) = ( $opened, stat_of($opened)->{inode}, sys('getpid') );
    my $start_brk = ( split q{ }, read_small('/proc/self/stat') =~ s/.*[)] //sr )[44];
    $start  = $end = $start_brk + -$start_brk % $ALIGNMENT;
    $ranges = "\0" x ( $MOST_RANGES * $REGION_SIZE );
    vec( $ranges, 0, 8 ) = 0;    # It must not share its buffer.
    return $start_brk && !sys( ioctl => $descriptor, $UFFDIO_API, my $api = pack 'Q3', $UFFD_API, $WP_ASYNC, 0 );
}

# The heap may have grown.
sub _register {
    my ($open) = tracking_descriptor() or return 0;
    my $top = sys( brk => 0 );
    $end = $top - $top % $ALIGNMENT;
    return !sys( ioctl => $open, $UFFDIO_REGISTER, my $request = pack 'Q4', $start, $end - $start, $MODE_WP, 0 );
}

# Returns how many ranges it has put into the buffer, or -1.
sub _scan {
    my ( $flags, $buffer ) = @_;
    my $pagemap  = open_path( '/proc/self/pagemap', $linux{O_RDONLY} );
    my $argument = pack $SCAN_ARGUMENT, $SCAN_ARGUMENT_SIZE, $flags, $start, $end, 0, ${$buffer},
      defined ${$buffer} ? $MOST_RANGES : 0, 0, 0, $PAGE_IS_WRITTEN, 0, $PAGE_IS_WRITTEN;
    my $count = sys( ioctl => $pagemap, $PAGEMAP_SCAN, $argument );
    close_all($pagemap);
    return $count;
}

# Starts afresh with no page written. Returns the start and the end of the memory that is tracked, or nothing.
sub protect_pages {
    return if $is_refused ||= !has_syscalls();
    $known_ranges = q{};
    return ( $start, $end )
      if ( $owner == sys('getpid') || _open() ) && _register() && _scan( $WP_MATCHING, \undef ) >= 0;
    $is_refused = 1;
    return unprotect_pages();
}

# Calls a sub with the start and the end of each range of written pages that it has not been given since they were
# protected. False if they cannot be known.
sub each_written_range {
    my ($note) = @_;
    my $count = $owner == sys('getpid') ? _scan( 0, \$ranges ) : -1;
    return 0 if $count < 0 || $count == $MOST_RANGES;
    my $known = $known_ranges;
    my $left  = $known_ranges = substr $ranges, 0, $count * $REGION_SIZE;

    # Both lists are in order and mostly the same, and a range can only grow.
    while ( length $left ) {
        my $difference = substr( $left, 0, $AT_ONCE ) ^ substr $known, 0, $AT_ONCE;
        my $is_new     = $difference =~ /[^\0]/;
        substr $_, 0, $is_new ? $-[0] - $-[0] % $REGION_SIZE : $AT_ONCE, q{} for $left, $known;
        next if !$is_new || !length $left;
        my ( $from, $to ) = unpack 'Q2', substr $left, 0, $REGION_SIZE, q{};
        substr $known, 0, $REGION_SIZE, q{} while length $known && unpack( 'Q', $known ) < $to;
        $note->( $from, $to );
    }
    return 1;
}

1;
