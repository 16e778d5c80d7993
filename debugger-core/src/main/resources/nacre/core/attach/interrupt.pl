# Sends SIGURG to a perl on standby without breaking off the system call that it may be waiting in. For Linux on x86-64.
#
#     perl interrupt.pl PID [only-waiting]
#
# Perl's C handler only notes a signal. A sleep, select or accept then fails, and the Perl handler runs after it.
# So this traces the process as the signal arrives. If it is waiting, which is a safe point, the signal's frame is
# made to run the Perl handler at once, and to return to the start of the call. The kernel does that return, so the
# process needs nothing more of this program. Anywhere else the signal is deferred as usual.
#
# It prints one word: entered, deferred, missed (the signal was not delivered), or untraceable (nor even sent).

use v5.26;
use warnings;

my ( $pid, $only_waiting ) = ( 0 + $ARGV[0], $ARGV[1] );

my ( $SIGTRAP, $SIGURG, $WALL, $USER_CS_64, $PATIENCE ) = ( 5, 23, 0x4000_0000, 0x33, 2 );
my %SYS    = ( ptrace => 101, futex => 202, restart_syscall => 219, clock_nanosleep => 230, tgkill => 234 );
my %PTRACE = ( CONT   => 7, GETREGS => 12, SETREGS => 13, DETACH => 17, SYSCALL => 24, SEIZE => 0x4206, INTERRUPT => 0x4207 );
my ( $TRACESYSGOOD, $EVENT_STOP ) = ( 1, 128 );

# struct user_regs_struct.
my @REGISTERS = qw(r15 r14 r13 r12 rbp rbx r11 r10 r9 r8 rax rcx rdx rsi rdi orig_rax rip cs eflags rsp ss fs_base gs_base
  ds es fs gs);

# EINTR, and the kernel's own ERESTARTSYS, ERESTARTNOINTR, ERESTARTNOHAND and ERESTART_RESTARTBLOCK.
my ( $EINTR, $ERESTARTNOHAND ) = ( 4, 514 );
my %IS_INTERRUPTED = map { -$_ => 1 } $EINTR, 512, 513, $ERESTARTNOHAND, 516;

# Where a ucontext_t has rax, rcx, rsp and rip, one after the other.
my $UC_RAX = 40 + 13 * 8;

my $memory;

sub ptrace {    ## no critic (RequireArgUnpacking)
    return syscall( $SYS{ptrace}, $PTRACE{ $_[0] }, $pid, 0, $_[1] ) == 0;
}

sub registers {
    my ( $bytes, %register ) = "\0" x ( 8 * @REGISTERS );
    ptrace( GETREGS => $bytes ) or exit;
    @register{@REGISTERS} = unpack 'q*', $bytes;
    return \%register;
}

sub set_registers {
    my ($register) = @_;
    return ptrace( SETREGS => my $bytes = pack 'q*', @{$register}{@REGISTERS} );
}

sub peek {
    my ( $address, $length, $bytes ) = @_;
    return sysseek( $memory, $address, 0 ) && sysread( $memory, $bytes, $length ) ? $bytes : "\0" x $length;
}

sub poke {
    my ( $address, $bytes ) = @_;
    return sysseek( $memory, $address, 0 ) && syswrite $memory, $bytes;
}

# The signal and the event of the next stop. This program ends if the process has.
sub next_stop {
    exit if waitpid( $pid, $WALL ) != $pid || ( ${^CHILD_ERROR_NATIVE} & 0xff ) != 0x7f;
    return ( ${^CHILD_ERROR_NATIVE} >> 8 & 0xff, ${^CHILD_ERROR_NATIVE} >> 16 );
}

sub lines_in {
    my ($name) = @_;
    open my $file, '<', "/proc/$pid/$name" or return;
    my @lines = readline $file;
    close $file or return;
    return @lines;
}

sub is_caught {
    my ($signal) = @_;
    my ($mask)   = map { /\ASigCgt:\s*(\w+)/ } lines_in('status');
    return vec pack( 'h*', scalar reverse $mask // q{} ), $signal - 1, 1;
}

# The address at which the ELF file that has another address begins.
sub base_of {
    my ($address) = @_;
    no warnings 'portable';    ## no critic (ProhibitNoWarnings)
    my $base;
    for my $line ( lines_in('maps') ) {
        my ( $from, $to, $offset ) = map { hex } $line =~ /\A(\w+)-(\w+) \S+ (\w+)/;
        $base = $from if !$offset && $line =~ m{ /};
        return $base  if $address >= $from && $address < $to;
    }
    return;
}

# Finds a symbol through DT_GNU_HASH. It reads memory, since an upgrade may have replaced the file.
sub symbol_in {
    my ( $base, $name ) = @_;
    my ( $magic, $type, $headers, $count ) = unpack 'a4 x12 S x14 Q x16 S', peek( $base, 58 );
    return if $magic ne "\x7fELF";
    my $bias = $type == 3 ? $base : 0;
    my ($segment) = grep { $_->[0] == 2 } map { [ unpack 'L x12 Q x16 Q', peek( $base + $headers + 56 * $_, 56 ) ] } 0 .. $count - 1;
    my %dynamic   = $segment ? unpack 'Q*', peek( $bias + $segment->[1], $segment->[2] ) : ();

    # The GNU C library has relocated these, and musl has not.
    my ( $strings, $symbols, $table ) = map { $_ < $bias ? $_ + $bias : $_ } map { $dynamic{$_} // return } 5, 6, 0x6fff_fef5;
    my ( $bucket_count, $first, $bloom_words ) = unpack 'L3', peek( $table, 12 );
    my $hash = 5381;
    $hash = ( $hash * 33 + $_ ) & 0xffff_ffff for unpack 'C*', $name;
    my $buckets = $table + 16 + 8 * $bloom_words;
    for ( my $index = unpack 'L', peek( $buckets + 4 * ( $hash % $bucket_count ), 4 ) ; $index ; $index++ ) {
        my ( $text, $value ) = unpack 'L x4 Q', peek( $symbols + 24 * $index, 16 );
        return $bias + $value if peek( $strings + $text, 1 + length $name ) eq "$name\0";
        last if 1 & unpack 'L', peek( $buckets + 4 * ( $bucket_count + $index - $first ), 4 );
    }
    return;
}

# The number of the call that the process is waiting in, if it can be made again. A lock may be one that
# the handler would need.
sub awaited_call {
    my ($at) = @_;
    return if $at->{cs} != $USER_CS_64 || $at->{orig_rax} < 0 || !$IS_INTERRUPTED{ $at->{rax} };
    my $call = $at->{orig_rax} == $SYS{restart_syscall} ? restarted_call($at) : $at->{orig_rax};
    return defined $call && $call != $SYS{futex} ? $call : undef;
}

# After a tracer's visit the kernel goes on with a timed wait under another number, which a signal's handler makes
# useless. The first one is in the "mov eax" before the call, or else the arguments show a clock and a pointer.
sub restarted_call {
    my ($at) = @_;
    my ($moved) = peek( $at->{rip} - 7, 7 ) =~ /\A\xb8(.{4})\x0f\x05\z/s;
    return unpack 'L', $moved if defined $moved;
    return $at->{rdi} >= 0 && $at->{rdi} < 16 && $at->{rsi} == 0 && $at->{rdx} > 0x7fff_ffff ? $SYS{clock_nanosleep} : undef;
}

sub leave {
    my ( $word, $signal ) = @_;
    ptrace( DETACH => $signal );
    syswrite STDOUT, "$word\n";
    exit;
}

# Lets the process go on as if no signal had come. The kernel would not restart epoll_wait by itself.
sub withdraw {
    my ($at) = @_;
    set_registers( { %{$at}, rax => -$ERESTARTNOHAND } ) if $at->{orig_rax} >= 0 && $at->{rax} == -$EINTR;
    return leave( missed => 0 );
}

# The registers as the signal is about to be delivered.
sub await_signal {
    local $SIG{ALRM} = sub { syswrite STDOUT, "missed\n"; exit };
    alarm $PATIENCE;
    syscall $SYS{tgkill}, $pid, $pid, $SIGURG;
    while ( my ( $signal, $event ) = next_stop() ) {
        leave( missed => 0 ) if $event;
        last                 if $signal == $SIGURG;
        ptrace( CONT => $signal );
    }
    alarm 0;
    return registers();
}

# Stops the process again once the kernel has made the frame, and redirects it. Returns the frame's address, and
# the place and bytes that would undo the restart.
sub enter_handler {
    my ( $waiting, $call ) = @_;
    ptrace( INTERRUPT => 0 );
    ptrace( CONT      => $SIGURG );
    my ( $signal, $event ) = next_stop();
    leave( deferred => $event ? 0 : $signal ) if $event != $EVENT_STOP;
    my $at    = registers();
    my $place = $at->{rsp} + 8 + $UC_RAX;
    my $saved = peek( $place, 32 );
    my ( undef, $rcx, $rsp ) = unpack 'q3', $saved;
    my $base = $at->{rdi} == $SIGURG && $rsp == $waiting->{rsp} && base_of( $at->{rip} );

    # Perl 5.32 renamed it, and gave it a fourth argument, which says whether the signal was deferred.
    my $handler = $base && ( symbol_in( $base, 'Perl_perly_sighandler' ) // symbol_in( $base, 'Perl_sighandler' ) );
    leave( deferred => 0 ) if !$handler;
    poke( $place, pack 'q4', $call, $rcx, $rsp, $waiting->{rip} - 2 );
    set_registers( { %{$at}, rip => $handler, rcx => 0 } );
    return ( $at->{rsp}, $place, $saved );
}

# A signal of the program's own that comes meanwhile would have broken off the call, and so it still must.
sub await_return {
    my ( $frame, $place, $saved ) = @_;
    my $passed = 0;
    while ( ptrace( SYSCALL => $passed ) ) {
        my ( $signal, $event ) = next_stop();
        $passed = $event || $signal == ( $SIGTRAP | 0x80 ) ? 0 : $signal;
        last if $event || registers()->{rsp} > $frame;
        next if !$passed || $passed == $SIGURG || !is_caught($passed);
        poke( $place, $saved );
        last;
    }
    return ptrace( DETACH => $passed );
}

local @SIG{qw(INT HUP QUIT PIPE TSTP)} = ('IGNORE') x 5;
if ( length pack( 'p', undef ) != 8 || !ptrace( SEIZE => $TRACESYSGOOD ) ) {
    say 'untraceable';
    exit;
}
open $memory, '+<:raw', "/proc/$pid/mem" or leave( untraceable => 0 );    ## no critic (RequireBriefOpen)
my $at   = await_signal();
my $call = awaited_call($at);
withdraw($at)                if !is_caught($SIGURG) || $only_waiting && !defined $call;
leave( deferred => $SIGURG ) if !defined $call;
my @frame = enter_handler( $at, $call );
syswrite STDOUT, "entered\n";
await_return(@frame);
