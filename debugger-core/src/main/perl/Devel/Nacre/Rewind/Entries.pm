package Devel::Nacre::Rewind::Entries;

# Keeps copies at the calls of the user's subs, for retry. The first statement of each such sub is armed. An entry
# is a line that has some of them, as a hash of
#   file, line, statements (by address), is_armed
#   not_before   the time until which its calls are passed
#   is_held      whether one of its calls has a copy, which the next call must not be taken for
#   calls, copies   how many it has had since it was armed, and since the last stop
#
# Copies are paid for from one allowance of time, and calls that are passed from another. Both fill up slowly while
# the program runs. A sub that is called when the second is spent is disarmed until that is full again.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Attention  ask_attention
  Internals::Contexts   is_running
  Internals::Native     gettimeofday
  Internals::Ops        arm disarm index_of
  Internals::Syscalls   sys
  Transport::Forks      has_threads
  Inspect::FrameCode    index_for
  Inspect::Frames       frame
  Inspect::Sources      all_files is_library
  Inspect::Statements   is_there owner_of subs_in
  Control::Placement    %breakpoints_at
  Control::Step         begin_entry_step is_stepping
  Reload::Apply         on_reloaded
  Rewind::AsyncCalls    async_identity
  Rewind::Checkpoints   can_copy_here forget_calls is_keeping keep_call kept_calls leave_calls
  Rewind::Checkpoints   on_kept_stop trim_checkpoints
);

# The shares of the run's time, and the most that can be saved up, in seconds.
my ( $COPY_SHARE, $COPY_SAVINGS ) = ( 0.04, 0.3 );
my ( $PASS_SHARE, $PASS_SAVINGS ) = ( 0.01, 0.02 );

# What must be left of the first for a sub that has had a copy, for one that has not, and for one with a breakpoint.
my %RESERVE = ( again => $COPY_SAVINGS / 2, first => 0, breakpoint => -$COPY_SAVINGS );

my $CHILDS_DEBT = 0.002;

my ( $PASS_COST, $VISIT_COST ) = ( 2e-6, 1e-4 );

# A copy costs this many times what making it does, with the pages that are then copied and its end.
my $COPY_FACTOR = 3;

my ( $LONGEST_PASSING, $FEWEST_CALLS, $CLOCK_THREAD_CPUTIME_ID ) = ( 0.05, 8, 3 );

# The armed entries by line and file, for DB::DB.
our %entry_lines;

# The entry whose statement may be about to run.
our $due_entry;

# All entries by line and file, those that have been disarmed, and those that have been seen since the last stop.
my ( %entry, @disarmed, @seen );

my ( $is_on, $copy_time, $pass_time, $filled_at );

sub configure_checkpoints {
    trim_checkpoints();
    return forget_entries() if !is_keeping();
    return                  if $is_on;
    $is_on = 1;
    _fill();
    arm_entries_in($_) for all_files();
    return;
}

sub forget_entries {
    _disarm($_) for grep { $_->{is_armed} } values %entry;
    ( $is_on, $due_entry, %entry, @disarmed ) = ();
    return;
}

sub arm_entries_in {
    my ($file) = @_;
    return if !$is_on || is_library($file);
    for my $cv ( subs_in($file) ) {
        my $start = $cv->START;
        my $first =
          ref $start eq 'B::COP' && $start->name eq 'dbstate'
          ? { address => ${$start}, file => $start->file, line => $start->line }
          : index_of( $cv->ROOT, $cv->PADLIST )->{statements}[0] // next;
        my $entry = $entry{"$first->{line} $first->{file}"} //= { %{$first}{qw(file line)} };
        _disarm($entry) if $entry->{is_armed};
        $entry->{statements}{ $first->{address} } = { address => $first->{address}, owner => owner_of($cv) };
        _arm($entry);
    }
    return;
}

sub _arm {
    my ($entry) = @_;
    my $statements = $entry->{statements};
    delete @{$statements}{ grep { !is_there( $statements->{$_} ) } keys %{$statements} };
    arm($_) for keys %{$statements};
    @{$entry}{qw(is_armed calls)} = ( 1, 0 );
    $entry_lines{ $entry->{line} }{ $entry->{file} } = $entry;
    return;
}

# Threads share their statements, and another may be waiting for these.
sub _disarm {
    my ($entry) = @_;
    disarm( $_->{address}, !has_threads() && is_there($_) ) for values %{ $entry->{statements} };
    $entry->{is_armed} = 0;
    delete $entry_lines{ $entry->{line} }{ $entry->{file} };
    delete $entry_lines{ $entry->{line} } if !%{ $entry_lines{ $entry->{line} } };
    return;
}

sub _rearm {
    _arm($_) for grep { !$_->{is_armed} } splice @disarmed;
    return;
}

sub _fill {
    ( $copy_time, $pass_time, $filled_at ) = ( $COPY_SAVINGS, $PASS_SAVINGS, scalar gettimeofday() );
    @{$_}{qw(copies not_before)} = () for splice @seen;
    return _rearm();
}

# A new child begins in debt, or a program that forks for each task would spend its parent's savings on each.
sub forget_savings {
    _earn() if $is_on;
    $copy_time = -$CHILDS_DEBT;
    return;
}

sub _earn {
    my $now     = gettimeofday();
    my $elapsed = $now > $filled_at ? $now - $filled_at : 0;
    $filled_at = $now;
    $copy_time = $COPY_SAVINGS if ( $copy_time += $COPY_SHARE * $elapsed ) > $COPY_SAVINGS;
    return if ( $pass_time += $PASS_SHARE * $elapsed ) < $PASS_SAVINGS;
    $pass_time = $PASS_SAVINGS;
    return _rearm();
}

# Called by DB::DB.
sub note_entry {
    my ( undef, $file, $line ) = caller 1;
    my $entry = $entry_lines{$line}{$file} or return;
    $entry->{calls}++;
    return if ( $pass_time -= $PASS_COST ) > 0 && !$entry->{is_held} && gettimeofday() < $entry->{not_before};
    $due_entry = $entry;
    return ask_attention();
}

# Comes first at a statement for which an entry is due. Returns true in a copy that has been revived, which is
# then to stop at the first statement that the user wrote.
sub keep_entry {
    my $entry = $due_entry;
    undef $due_entry;
    return forget_entries() if !is_keeping();
    _earn();
    $pass_time -= $VISIT_COST;
    push @seen, $entry if !defined $entry->{copies};
    $entry->{copies} //= 0;
    my $frame    = frame(0);
    my $call     = $frame->{kind} eq 'SUB' && $entry->{statements}{ $frame->{inner}{oldcop} } && $frame->{call};
    my $identity = $call && async_identity($frame);
    leave_calls( sub { _is_over( $_[0]{context}, $call ) } ) if $call && can_copy_here();
    forget_calls( sub { $_[0]{identity} eq $identity } ) if $identity;

    if ( $call && can_copy_here() && _is_affordable( $entry, $frame ) ) {
        my $before = _cpu_time();
        $entry->{is_held} = 1;
        return _begin_again() if keep_call( $call, $entry, $identity );
        $copy_time -= $COPY_FACTOR * ( _cpu_time() - $before );
        $pass_time += $VISIT_COST;
        $entry->{copies}++;
        return 0;
    }
    $entry->{not_before} = $filled_at + $LONGEST_PASSING if $call;
    if ( $pass_time <= 0 && $entry->{calls} > $FEWEST_CALLS ) {
        _disarm($entry);
        push @disarmed, $entry;
        forget_calls( sub { $_[0]{entry} == $entry } );
    }
    $entry->{is_held} = grep { $_->{entry} == $entry } kept_calls();
    return 0;
}

# A loop's next call has the same context as its last, byte for byte.
sub _is_over {
    my ( $context, $beginning ) = @_;
    return $context->{info} == $beginning->{info} && $context->{index} >= $beginning->{index} || !is_running($context);
}

# A step seldom ends inside the calls that it passes, and the program seldom stops while its modules are loaded.
sub _is_affordable {
    my ( $entry, $frame ) = @_;
    return $copy_time > $RESERVE{breakpoint} if _has_breakpoint($frame);
    return 0                                 if ${^GLOBAL_PHASE} eq 'START' || $entry->{copies} && is_stepping();
    return $copy_time > $RESERVE{ $entry->{copies} ? 'again' : 'first' };
}

sub _has_breakpoint {
    my ($frame) = @_;
    my $lines = $breakpoints_at{ $frame->{file} } or return 0;
    return scalar grep { $lines->{$_} } keys %{ index_for($frame)->{on_line} // {} };
}

sub _cpu_time {
    sys( clock_gettime => $CLOCK_THREAD_CPUTIME_ID, my $time = "\0" x 16 );
    my ( $seconds, $nanoseconds ) = unpack 'q q', $time;
    return $seconds + $nanoseconds / 1e9;
}

sub _begin_again {
    _fill();
    begin_entry_step();
    return 1;
}

on_kept_stop( \&_fill );
on_reloaded( \&arm_entries_in );

1;
