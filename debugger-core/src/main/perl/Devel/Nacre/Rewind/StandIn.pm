package Devel::Nacre::Rewind::StandIn;

# What the first process does once a copy has become the program. Whoever started the program knows only this
# one, so it stays, passes signals on, and ends as the program does. Every copy is its child.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Syscalls  %linux exit_at_once signals_but swap_signal_mask sys
);

# A real-time signal, by which a revived copy says that it is the program now.
my $TAKEOVER = 48;

# SIGTSTP, SIGTTIN and SIGTTOU, which have to stop this process too for a shell to notice.
my @STOPPING = ( 20, 21, 22 );

my $PR_SET_DUMPABLE = 4;

# A copy's end raises no signal, so it is looked for this often, in nanoseconds.
my $POLL = 10_000_000;

sub announce_takeover {
    my ($stand_in) = @_;
    return sys( kill => $stand_in, $TAKEOVER );
}

# It never returns.
sub stand_in_for {
    my ($program) = @_;
    _take_default($_) for @STOPPING;
    swap_signal_mask( signals_but(@STOPPING) );
    my ( $ended, $status );
    while ( $ended != $program ) {
        $ended   = sys( wait4 => -1, $status = "\0" x 4, $linux{WALL} | $linux{WNOHANG}, 0 );
        $program = _pass_signals( $program, $ended > 0 ? 0 : $POLL );
        exit_at_once(1) if $ended < 0;
    }
    return _end_with( unpack 'i', $status );
}

# Returns the program's process id, which may be another by now.
sub _pass_signals {
    my ( $program, $patience ) = @_;
    my ( $awaited, $info )     = ( signals_but(@STOPPING), "\0" x 128 );
    while ( sys( rt_sigtimedwait => $awaited, $info, my $timeout = pack( 'q q', 0, $patience ), length $awaited ) > 0 )
    {
        my ( $signal, $code, $sender ) = unpack 'i x4 i x4 i', $info;
        $patience = 0;

        # One from the kernel is the terminal's, which the program has had too, or is about a child of this process.
        if    ( $signal == $TAKEOVER ) { $program = $sender }
        elsif ( $code <= 0 )           { sys( kill => $program, $signal ) }
    }
    return $program;
}

sub _take_default {
    my ($signal) = @_;
    return sys( rt_sigaction => $signal, my $action = "\0" x 32, 0, 8 );
}

sub _end_with {
    my ($status) = @_;
    if ( my $signal = $status & 0x7f ) {
        sys( prctl => $PR_SET_DUMPABLE, 0, 0, 0, 0 );
        _take_default($signal);
        swap_signal_mask( signals_but($signal) );
        sys( kill => sys('getpid'), $signal );
    }
    return exit_at_once( $status >> 8 );
}

1;
