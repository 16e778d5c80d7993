package Devel::Nacre::Link;

# The connection to Nacre: proving the secret, and messages behind a 32-bit length.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now Json::encode Json::decode Native::%constant Native::hmac_sha256_hex
  Native::gettimeofday Native::pack_sockaddr_in Native::inet_aton
);

my $LONGEST_REQUEST = 64 * 1024 * 1024;
my $PATIENCE        = 30;

# Out of the way of the descriptors that the program would get alone.
my $HIGH_DESCRIPTOR = 200;

my ( $socket, $own_address, $peer, $secret, $inbox, @abandoned );

# Returns why it failed, or nothing.
sub prepare {
    my ($option) = @_;
    my $host = inet_aton( $option->{host} // '127.0.0.1' ) or return 'the host is not known';
    $peer = pack_sockaddr_in( $option->{port}, $host );
    sysopen my $file, $option->{secret}, 0 or return "cannot read the secret: $!";
    binmode $file;
    sysread $file, $secret, 256;
    close $file or return "cannot read the secret: $!";
    $secret =~ s/\s+\z//;
    return;
}

# Returns why it failed, or nothing.
sub dial {
    socket my $fresh, $constant{AF_INET}, $constant{SOCK_STREAM}, 0 or return "no socket: $!";
    connect $fresh, $peer or return "nobody is listening: $!";
    setsockopt $fresh, $constant{IPPROTO_TCP}, $constant{TCP_NODELAY}, 1;
    my $high = $constant{F_SETFD} && fcntl $fresh, $constant{F_DUPFD}, $HIGH_DESCRIPTOR;
    if ( $high && open my $moved, '+<&=', 0 + $high ) {    ## no critic (RequireBriefOpen)
        fcntl $moved, $constant{F_SETFD}, 1;
        $fresh = $moved;
    }
    binmode $fresh;
    ( $socket, $own_address, $inbox ) = ( $fresh, getsockname $fresh, q{} );
    return if _prove();
    hang_up();
    return 'the other side does not know the secret';
}

sub _prove {

    # Not rand, which would disturb the program's sequence.
    my $mine = substr hmac_sha256_hex( join( q{ }, $$, 0 + $socket, gettimeofday() ), $secret ), 0, 32;
    _write($mine);
    _fill( 96, $PATIENCE ) or return;
    my ( $theirs, $proof ) = unpack 'a32 a64', substr $inbox, 0, 96, q{};
    return if $proof ne hmac_sha256_hex( "nacre$mine$theirs", $secret );
    return _write( hmac_sha256_hex( "agent$mine$theirs", $secret ) );
}

sub handle { return $socket }

# False once the program has closed the descriptor, whose number may now be one of its own files.
sub is_intact {
    return $socket && getsockname($socket) eq $own_address;
}

sub hang_up {
    if   ( is_intact() ) { close $socket }
    else                 { push @abandoned, $socket }
    ( $socket, $inbox ) = ( undef, q{} );
    return;
}

# A reply is [id, "result" or "error", body], and a notice is [0, its name, body].
sub post {
    my (@message) = @_;
    return if !$socket;
    return _write( pack 'N/a*', encode( \@message ) );
}

sub notify {
    my ( $name, $body ) = @_;
    return post( 0, $name, $body // {} );
}

sub has_mail {
    return $socket && ( length $inbox || _is_readable(0) );
}

# Waits for a request. Returns nothing when Nacre has gone, or has sent nonsense.
sub receive {
    _fill(4) or return;
    my $length = unpack 'N', $inbox;
    return if $length > $LONGEST_REQUEST || !_fill( 4 + $length );
    return decode( substr substr( $inbox, 0, 4 + $length, q{} ), 4 );
}

sub _is_readable {
    my ($seconds) = @_;
    vec( my $wanted = q{}, fileno $socket, 1 ) = 1;
    my $found;
    do { $found = select my $ready = $wanted, undef, undef, $seconds } while $found < 0 && $! == $constant{EINTR};
    return $found > 0;
}

sub _fill {
    my ( $length, $seconds ) = @_;
    while ( length $inbox < $length ) {
        return if !$socket || ( $seconds && !_is_readable($seconds) );
        my $count = sysread $socket, $inbox, 65_536, length $inbox;
        return if !$count && ( defined $count || $! != $constant{EINTR} );
    }
    return 1;
}

sub _write {
    my ($bytes) = @_;
    utf8::downgrade($bytes);
    while ( length $bytes ) {
        my $count = send $socket, $bytes, $constant{MSG_NOSIGNAL} // 0;
        return if !defined $count && $! != $constant{EINTR};
        substr $bytes, 0, $count // 0, q{};
    }
    return 1;
}

1;
