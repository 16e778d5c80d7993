package Devel::Nacre::Transport::Link;

# The connection to Nacre: proving the secret, and messages behind a 32-bit length.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native       %constant gettimeofday hmac_sha256_hex inet_aton pack_sockaddr_in
  Internals::SigHooks     %real_sig
  Transport::Descriptors  high_copy sparing_standard
  Transport::Json         decode_json encode_json
);

my $MSG_MORE        = $^O eq 'linux' ? 0x8000 : 0;
my $LONGEST_REQUEST = 64 * 1024 * 1024;
my $NOBODY          = 'nobody is listening';
my $FOLDER          = __FILE__ =~ s{Devel/Nacre/Transport/Link[.]pm\z}{}r;

my ( $socket, $own_address, $peer, $secret, $received, @abandoned );
my ( @secret_files, $timeout, $process, $interpreter );

# Whether an acknowledgement raises a signal, and whether one may still be to come.
my ( $acks_signal, $ack_is_due );

# Returns why it failed, or nothing.
sub prepare_link {
    my ($option) = @_;
    return 'Devel::Nacre needs the port that "nacre listen" printed' if $option->{port} !~ /\A[1-9]\d{0,4}\z/a;
    my $host = inet_aton( $option->{host} // '127.0.0.1' ) or return "the host $option->{host} is not known";
    $peer         = pack_sockaddr_in( $option->{port}, $host );
    @secret_files = $option->{secret} // ( "${FOLDER}secret-$option->{port}", "${FOLDER}secret" );
    $timeout      = $option->{launched} ? 30 : 10;
    claim_link();

    # Now, because a server may give up the right to read it.
    read_secret();
    return;
}

# Keeps the secret that it had when it cannot read another.
sub read_secret {
    for my $name (@secret_files) {
        sysopen my $file, $name, 0 or next;
        binmode $file;
        sysread $file, my $text, 256;
        close $file or next;
        $secret = $text =~ s/\s+\z//r;
        last;
    }
    return;
}

sub is_nobody_listening {
    my ($failure) = @_;
    return $failure eq $NOBODY;
}

# A forked child has another process id, and a thread has its variables at other addresses.
sub claim_link {
    ( $process, $interpreter ) = ( $$, 0 + \$interpreter );
    return;
}

sub is_in_new_thread { return $interpreter != \$interpreter }
sub is_own_link      { return $process == $$ && !is_in_new_thread() }

# Returns why it failed, or nothing.
sub connect_link {
    return sparing_standard( \&_open );
}

sub _open {
    socket my $fresh, $constant{AF_INET}, $constant{SOCK_STREAM}, 0 or return "no socket: $!";
    _connect($fresh) or return $NOBODY;
    return "cannot read the secret in $secret_files[-1]" =~ s{(?<=/)secret\z}{}r if !defined $secret;
    setsockopt $fresh, $constant{IPPROTO_TCP}, $constant{TCP_NODELAY}, 1;
    $fresh = high_copy( $fresh, '+<' ) // $fresh;
    binmode $fresh;
    ( $socket, $own_address, $received ) = ( $fresh, getsockname $fresh, q{} );
    my $failure = _prove() or return;
    close_link();
    return $failure;
}

# A firewall that drops the connection must not hold the program up for minutes.
sub _connect {
    my ($fresh) = @_;
    return connect $fresh, $peer if !$constant{O_NONBLOCK} || !$constant{EINPROGRESS};
    my $flags = 0 + fcntl $fresh, $constant{F_GETFL}, 0;
    fcntl $fresh, $constant{F_SETFL}, $flags | $constant{O_NONBLOCK};
    _is_ready( $fresh, $timeout, 'to write' ) if !connect( $fresh, $peer ) && $! == $constant{EINPROGRESS};
    fcntl $fresh, $constant{F_SETFL}, $flags;
    return getpeername $fresh;
}

# The near end of a tunnel accepts a connection even when there is nobody at the far end.
sub _prove {

    # Not rand, which would disturb the program's sequence.
    my $mine = substr hmac_sha256_hex( join( q{ }, $$, 0 + $socket, gettimeofday() ), $secret ), 0, 32;
    _write($mine);
    _fill( 96, $timeout ) or return $NOBODY;
    my ( $theirs, $proof ) = unpack 'a32 a64', substr $received, 0, 96, q{};
    return 'the other side does not know the secret' if $proof ne hmac_sha256_hex( "nacre$mine$theirs", $secret );
    return _write( hmac_sha256_hex( "agent$mine$theirs", $secret ) ) ? undef : $NOBODY;
}

sub link_socket { return $socket }

# False once the program has closed the descriptor, whose number may now be one of its own files.
sub is_link_intact {
    return $socket && getsockname($socket) eq $own_address;
}

# The link ends when the caller lets go of the handle that this returns.
sub close_link {
    my $open = is_link_intact() && $socket;
    push @abandoned, $socket if $socket && !$open;
    ( $socket, $received, $acks_signal, $ack_is_due ) = ( undef, q{} );
    return $open;
}

# A reply is [id, "result" or "error", body], and a notice is [0, its name, body].
sub send_message {
    my (@message) = @_;
    return if !$socket || !is_own_link();
    return _write( pack 'N/a*', encode_json( \@message ) );
}

# The same as notify, for a body that is JSON already. One that may wait is kept by Linux until the next that may not, or for
# 200 ms. That spares waking Nacre for each, and it is still sent if perl crashes. Its caller knows that nothing has forked.
sub notify_json {
    my ( $name, $json, $may_wait ) = @_;
    return if !$socket || !$may_wait && !is_own_link();
    return _write( pack( 'N/a*', qq([0,"$name",$json]) ), $may_wait ? $MSG_MORE : 0 );
}

sub notify {
    my ( $name, $body ) = @_;
    return send_message( 0, $name, $body // {} );
}

sub note_acks_signal {
    $acks_signal = $ack_is_due = 1;
    return;
}

# On macOS and the BSDs a socket also raises SIGIO when what was sent is acknowledged. That may be a
# tenth of a second later, in the program's sleep. Nacre answers an empty message with another, which
# brings the acknowledgement along.
sub await_receipt {
    return if !$ack_is_due || !is_own_link() || !is_link_intact() || !_write( pack 'N', 0 );
    $ack_is_due = 0;
    my $at = 0;
    while ( _fill( $at + 4 ) ) {
        my $length = unpack 'N', substr $received, $at, 4;
        return substr $received, $at, 4, q{} if !$length;
        return if $length > $LONGEST_REQUEST;
        $at += 4 + $length;
    }
    return;
}

# Replaces what has been received and not yet read, and returns what that was.
sub replace_unread {
    my ($bytes) = @_;
    return substr $received, 0, length $received, $bytes;
}

# It waits only if it is given some seconds.
sub has_input {
    my ($seconds) = @_;
    return $socket && is_own_link() && ( length $received || _is_ready( $socket, $seconds // 0 ) );
}

# Waits for a request. Returns nothing when Nacre has gone, or has sent nonsense.
sub receive_request {
    return if !is_own_link() || !_fill(4);
    my $length = unpack 'N', $received;
    return if $length > $LONGEST_REQUEST || !_fill( 4 + $length );
    return decode_json( substr substr( $received, 0, 4 + $length, q{} ), 4 );
}

sub _is_ready {
    my ( $handle, $seconds, $to_write ) = @_;
    vec( my $wanted = q{}, fileno $handle, 1 ) = 1;
    my $found;
    do {
        my @sets = $to_write ? ( undef, $wanted ) : ( $wanted, undef );
        $found = select $sets[0], $sets[1], undef, $seconds;
    } while $found < 0 && $! == $constant{EINTR};
    return $found > 0;
}

sub _fill {
    my ( $length, $seconds ) = @_;
    while ( length $received < $length ) {
        return if !$socket || ( $seconds && !_is_ready( $socket, $seconds ) );
        my $count = sysread $socket, $received, 65_536, length $received;
        return if !$count && ( defined $count || $! != $constant{EINTR} );
    }
    return 1;
}

sub _write {
    my ( $bytes, $flags ) = @_;
    utf8::downgrade($bytes);
    $ack_is_due = $acks_signal;

    # Older versions of macOS have no MSG_NOSIGNAL.
    local $real_sig{PIPE} = 'IGNORE' if !$constant{MSG_NOSIGNAL};    ## no critic (ProhibitConditionalDeclarations)
    while ( length $bytes ) {
        my $count = send $socket, $bytes, $constant{MSG_NOSIGNAL} | $flags;
        return 1 if $count == length $bytes;
        return   if !defined $count && $! != $constant{EINTR};
        substr $bytes, 0, $count // 0, q{};
    }
    return 1;
}

1;
