package Devel::Nacre::Rewind::Channels;

# The Unix sockets between the program and its copies. A channel is a bare descriptor, and carries messages
# of some bytes and perhaps a descriptor.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Syscalls  %linux close_all move_above sys
);

my ( $AF_UNIX, $SOCK_SEQPACKET, $SOL_SOCKET, $SCM_RIGHTS ) = ( 1, 5, 1, 1 );
my ( $MSG_NOSIGNAL, $MSG_CMSG_CLOEXEC ) = ( 0x4000, 0x4000_0000 );

# A struct msghdr, and a struct cmsghdr with one descriptor.
my ( $MESSAGE, $RIGHTS, $RIGHTS_LENGTH ) = ( 'x16 P Q P Q x8', 'Q i i i x4', 20 );

my $LONGEST = 65_536;

# Its two ends, with numbers from some number on. Nothing if there can be none.
sub open_channel {
    my ($lowest) = @_;
    return if sys( socketpair => $AF_UNIX, $SOCK_SEQPACKET | $linux{O_CLOEXEC}, 0, my $pair = "\0" x 8 ) < 0;
    my @ends = map { move_above( $_, $lowest ) } unpack 'i i', $pair;
    return @ends if $ends[0] >= 0 && $ends[1] >= 0;
    return close_all(@ends);
}

# Returns whether it was sent. The bytes must not be empty.
sub send_on {
    my ( $channel, $bytes, $descriptor ) = @_;
    my $vector  = pack 'P Q', $bytes = "$bytes", length $bytes;
    my $rights  = defined $descriptor ? pack $RIGHTS, $RIGHTS_LENGTH, $SOL_SOCKET, $SCM_RIGHTS, $descriptor : undef;
    my $message = pack $MESSAGE, $vector, 1, $rights, length $rights;
    return sys( sendmsg => $channel, $message, $MSG_NOSIGNAL ) > 0;
}

# Waits for the bytes, and for the descriptor, which gets a number from some number on. Nothing at the end.
sub receive_on {
    my ( $channel, $lowest ) = @_;

    # The kernel writes into these, so they must not share their buffers.
    my ( $bytes, $rights ) = ( q{}, q{} );
    vec( $bytes, $LONGEST - 1, 8 ) = vec( $rights, length( pack $RIGHTS ) - 1, 8 ) = 0;
    my $vector  = pack 'P Q', $bytes, $LONGEST;
    my $message = pack $MESSAGE, $vector, 1, $rights, length $rights;
    my $count   = sys( recvmsg => $channel, $message, $MSG_CMSG_CLOEXEC );
    return if $count <= 0;
    my ( $length, undef, undef, $descriptor ) = unpack $RIGHTS, $rights;
    return ( substr( $bytes, 0, $count ), $length ? move_above( $descriptor, $lowest ) : () );
}

1;
