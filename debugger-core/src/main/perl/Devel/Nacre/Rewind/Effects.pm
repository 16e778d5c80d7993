package Devel::Nacre::Rewind::Effects;

# What the program has done to the world since a copy was made, as far as can be seen. None of it is undone.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Syscalls  %linux read_small sys
  Transport::Forks     forks_seen
  Inspect::Text        readable
  Record::OutputMarks  marked_bytes
  Rewind::OpenFiles    can_reopen is_writable successor_of
);

my ( $IPPROTO_TCP, $TCP_INFO, $P_ALL, $WEXITED, $WNOWAIT ) = ( 6, 11, 0, 4, 0x100_0000 );

# What earlier processes had written of this one's past.
my $written_before = 0;

# Takes the program's descriptors as OpenFiles describes them.
sub take_bearings {
    my ($files) = @_;
    return {
        files        => $files,
        traffic      => { map { $_->{identity} => _traffic($_) } grep { $_->{kind} eq 'socket' } @{$files} },
        written      => _written(),
        input        => _input_position($files),
        forks        => forks_seen(),
        has_children => sys( waitid => $P_ALL, 0, my $info = "\0" x 128, $WEXITED | $WNOWAIT | $linux{WNOHANG}, 0 ) ==
          0,
    };
}

# For a revived copy, whose count the kernel has begun again.
sub count_on_from {
    my ($bearings) = @_;
    $written_before += $bearings->{written} - _written();
    return;
}

# The kernel does not count what the agent sends on its sockets.
sub _written {
    my ($count) = read_small('/proc/thread-self/io') =~ /^wchar: (\d+)/m or return 0;
    return $written_before + $count - marked_bytes();
}

# The bytes that a TCP socket has sent and received. Undef for another sort.
sub _traffic {
    my ($socket) = @_;
    my ( $info, $length ) = ( "\0" x 136, pack 'i', 136 );
    my $is_tcp = sys( getsockopt => $socket->{number}, $IPPROTO_TCP, $TCP_INFO, $info, $length ) == 0;
    return $is_tcp ? join q{ }, unpack '@120 Q Q', $info : undef;
}

sub _input_position {
    my ($files) = @_;
    return 0 if tied *STDIN || !grep { $_->{number} == 0 && $_->{kind} ne 'file' } @{$files};

    # With another layer, asking could run code.
    return 0 if grep { !/\A(?:unix|perlio|crlf|utf8)\z/ } PerlIO::get_layers(STDIN);
    local $.;
    return tell STDIN;
}

# Each as a nacre.protocol.data.LastingEffect.
sub effects_between {
    my ( $then, $now ) = @_;
    my @effects  = map { _effect_on( $_, $then, $now ) } grep { !$_->{is_output} } @{ $then->{files} };
    my %was_open = map { $_->{identity} => 1 } @{ $then->{files} };
    push @effects, map { $_->{kind} eq 'socket' ? ['NEW_SOCKET'] : [ FILE => $_->{name} ] }
      grep { $_->{kind} eq 'socket' || $_->{kind} eq 'file' && is_writable($_) }
      grep { !$was_open{ $_->{identity} } } @{ $now->{files} };
    push @effects, ['OUTPUT']        if $now->{written} > $then->{written};
    push @effects, ['INPUT']         if $now->{input} > $then->{input};
    push @effects, ['NEW_CHILD']     if $now->{forks} > $then->{forks};
    push @effects, ['EARLIER_CHILD'] if $then->{has_children};
    my %seen;
    return map { +{ kind => $_->[0], name => readable( $_->[1] // q{} ) } } grep { !$seen{"@{$_}"}++ } @effects;
}

sub _effect_on {
    my ( $file, $then, $now ) = @_;
    my $successor = successor_of( $file, $now->{files} );
    if ( $file->{kind} eq 'file' ) {
        return if !is_writable($file) || $successor && $successor->{version} eq $file->{version};
        return [ FILE => $file->{name} ];
    }
    return [ CLOSED => $file->{kind} eq 'other' ? $file->{name} : $file->{kind} ] if !$successor && !can_reopen($file);
    return                                                                        if $file->{kind} ne 'socket';
    my ( $before, $after ) = map { $_->{traffic}{ $file->{identity} } } $then, $now;
    return !defined $before ? ['OPEN_SOCKET'] : $before ne $after ? ['SOCKET'] : ();
}

1;
