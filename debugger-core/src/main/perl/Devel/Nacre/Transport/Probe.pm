package Devel::Nacre::Transport::Probe;

# What Nacre needs to tell, through Linux's /proc, where this perl is blocked. Asking the agent would take
# a signal, which cuts a sleep short.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Interpreter  position_variables
  Internals::Layout       %offset %size
  Transport::Link         link_socket
  Transport::LinkSignal   wake_signal
);

my $WORD = $size{pointer};

# The ops that wait in a system call, and those of them that perl's source spells otherwise.
my @WAITING = qw(
  accept backtick close connect fcntl flock getc ioctl msgrcv msgsnd open print prtf rcatline read readline recv
  say semop send sleep sselect syscall sysopen sysread system syswrite wait waitpid eof
);
my %SPELLING = ( backtick => 'readpipe', prtf => 'printf', rcatline => 'readline', sselect => 'select' );

my %CALLS      = map { B::opnumber($_) => $SPELLING{$_} // $_ } @WAITING;
my @STATEMENTS = map { B::opnumber($_) } qw(nextstate dbstate null);

# In a COP, BASEOP and cop_line are followed by the stash and then the file. Without threads that is a glob,
# whose scalar has the name.
my $COP_FILE    = 5 * $WORD + 8;
my $HAS_THREADS = grep { /\bUSE_ITHREADS\b/ } Internals::V();
my @FILE_PATH   = $HAS_THREADS ? ($COP_FILE) : ( $COP_FILE, $offset{sv_u}, 0, $offset{sv_u} );

# A nacre.protocol.data.ProcessInfo.Probe, or undef.
sub describe_probe {
    return undef if $^O ne 'linux';    ## no critic (ProhibitExplicitReturnUndef)
    my $descriptor = fileno link_socket();
    my ( $curcop, $op ) = position_variables();
    return {
        task       => readlink('/proc/thread-self') =~ s{.*/}{}sr || $$,
        descriptor => $descriptor,
        socket     => readlink("/proc/self/fd/$descriptor") // q{},
        wakeSignal => wake_signal(),
        word       => $WORD,
        curcop     => $curcop // 0,
        op         => $op     // 0,
        filePath   => \@FILE_PATH,
        statements => \@STATEMENTS,
        calls      => \%CALLS,
    };
}

1;
