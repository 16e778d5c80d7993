package Devel::Nacre::Rewind::Copies;

# Dormant copies of the process, and making one of them the program. A copy is a hash of id, pid, channel, that
# channel's inode, and bearings as Effects takes them.
#
# A copy is cloned with no exit signal, which hides it from wait and SIGCHLD. It is a child of the first process
# and is killed when that ends. It also ends when its channel or Nacre's link does. It never runs on itself: to be
# revived it is cloned again, and so can be gone back to any number of times.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::SigHooks   %real_sig
  Internals::Syscalls   %linux close_all exit_at_once open_descriptors read_small signals_but stat_of swap_signal_mask
  Internals::Syscalls   sys write_small
  Transport::Forks      thread_id
  Transport::Link       link_socket replace_unread
  Transport::Target     note_revived
  Record::WrittenPages  tracking_descriptor
  Rewind::Channels      open_channel receive_on send_on
  Rewind::OpenFiles     describe_files flush_handles number_above release_files restore_files restore_for_reading
  Rewind::OpenFiles     successor_of
  Rewind::StandIn       announce_takeover stand_in_for
  Rewind::Effects       count_on_from effects_between take_bearings
);

my ( $CLONE_PARENT, $SIGKILL, $SHUT_RDWR, $POLLIN, $POLLRDHUP ) = ( 0x8000, 9, 2, 1, 0x2000 );
my ( $PR_SET_PDEATHSIG, $PR_SET_NAME, $PR_GET_NAME ) = ( 1, 15, 16 );
my $OOM_SCORE = '/proc/self/oom_score_adj';
my @TIMERS    = ( 0, 1, 2 );

# What ps and top show for a copy. Nacre knows one by it too.
my $NAME = 'nacre-copy';

my %copy;
my $last_id = 0;

# The id of a copy that may not have closed the program's descriptors yet.
my $unready;

# The process ids of copies that have been dropped, and may not have ended yet.
my @ending;

# The process that the program began as, and what its $$ is.
my ( $first_process, $own_pid );

sub is_kept {
    my ($id) = @_;
    return exists $copy{$id};
}

sub kept_ids { return keys %copy }

sub _bearings {
    return take_bearings(
        describe_files( fileno link_socket(), tracking_descriptor(), map { $_->{channel} } values %copy ) );
}

sub _with_all_blocked {
    my ($work) = @_;
    my $mask = swap_signal_mask( signals_but() );
    local $real_sig{__DIE__} if $real_sig{__DIE__};    ## no critic (ProhibitConditionalDeclarations)
    my @result = $work->();
    swap_signal_mask($mask);
    return @result;
}

sub next_copy_id { return ++$last_id }

# Takes the new copy's id. Returns that, or nothing and why. It returns again each time that the copy is woken, with the id
# and a hash: of is_opened after open_copy, and else of losses, as restore_files gives them, and what wake_copy has told it.
sub make_copy {
    my ($id) = @_;
    await_copy();
    return _with_all_blocked( sub { _make_copy($id) } );
}

sub _make_copy {
    my ($id) = @_;
    ( $first_process, $own_pid ) = ( sys('getpid'), $$ ) if $own_pid != $$;
    _reap();
    my $new = { id => $id, bearings => _bearings() };
    my ( $near, $far ) = open_channel( number_above( $new->{bearings}{files} ) ) or return ( undef, "$!" );
    my @timers = map { sys( getitimer => $_, my $timer = "\0" x 32 ); $timer } @TIMERS;
    $new->{pid} = _clone();
    if ( !$new->{pid} ) {
        close_all( $near, map { $_->{channel} } values %copy );
        my $waking = _lie_dormant( $new, $far );
        sys( setitimer => $_, $timers[$_], 0 ) for $waking->{is_opened} ? () : @TIMERS;
        return ( $new->{id}, $waking );
    }
    my $error = "$!";
    close_all($far);

    if ( $new->{pid} < 0 ) {
        close_all($near);
        return ( undef, $error );
    }
    $unready = $new->{id};
    _keep( $new, $near );
    return $new->{id};
}

# The program must not go on, and perhaps close a pipe or a lock, while the latest copy still has it.
sub await_copy {
    my $copy = $copy{$unready} or return;
    undef $unready;
    my ($is_ready) = _with_all_blocked( sub { receive_on( $copy->{channel} ) } );
    return $is_ready ? () : drop_copies( $copy->{id} );
}

sub _keep {
    my ( $copy, $channel ) = @_;
    @{$copy}{qw(channel inode)} = ( $channel, stat_of($channel)->{inode} );
    $copy{ $copy->{id} } = $copy;
    return;
}

sub _clone {
    my $pid = sys( clone => sys('getpid') == $first_process ? 0 : $CLONE_PARENT, 0, 0, 0, 0 );
    return $pid if $pid;
    sys( prctl => $PR_SET_PDEATHSIG, $SIGKILL, 0, 0, 0 );
    exit_at_once(0) if sys('getppid') != $first_process;
    return 0;
}

# It returns only in a clone of the copy, which has been woken.
sub _lie_dormant {
    my ( $copy, $channel ) = @_;
    my $files = $copy->{bearings}{files};
    release_files($files) or exit_at_once(0);
    sys( prctl => $PR_GET_NAME, my $name = "\0" x 16, 0, 0, 0 );
    sys( prctl => $PR_SET_NAME, $NAME,                0, 0, 0 );
    send_on( $channel, 'ready' );

    # When memory runs out, the kernel is to take a copy before the program.
    my $score = read_small($OOM_SCORE);
    write_small( $OOM_SCORE, 1000 );
    $copy->{pid} = sys('getpid');
    my ( $purpose, $caller );
    while (1) {
        my $awaited = pack '(i s x2)2', $channel, $POLLIN, fileno link_socket(), $POLLRDHUP;
        sys( ppoll => $awaited, 2, 0, 0, 0 );
        exit_at_once(0) if unpack 'x14 s', $awaited;
        ( $purpose, $caller ) = receive_on( $channel, number_above($files) ) or exit_at_once(0);
        last if !_clone();
        close_all($caller);
    }
    close_all($channel);
    write_small( $OOM_SCORE, $score );
    sys( prctl => $PR_SET_NAME, $name, 0, 0, 0 ) if $purpose eq 'revive';

    # Perl keeps a value that is assigned to $$ until the next fork.
    $$ = $own_pid;    ## no critic (RequireLocalizedPunctuationVars)
    note_revived( sys('getpid') );
    my $waking = eval { $purpose eq 'revive' ? _take_over( $copy, $caller ) : _open( $copy, $caller ) };
    return $waking // exit_at_once(1);
}

# The other side is wake_copy.
sub _take_over {
    my ( $copy, $caller ) = @_;
    my %known = ( %copy, $copy->{id} => $copy );
    my ( $files, $unread, %handed, %waking ) = ( $copy->{bearings}{files}, q{} );
    %copy = ();
    while (1) {
        my ( $message, $descriptor ) = receive_on( $caller, number_above($files) ) or return;
        my ( $kind, $body ) = unpack 'Z* a*', $message;
        return                              if $descriptor < 0;
        last                                if $kind eq 'done';
        _keep( $known{$body}, $descriptor ) if $kind eq 'copy';
        $handed{$body} = $descriptor        if $kind eq 'file';
        $unread .= $body                    if $kind eq 'unread';
        ( $last_id, %waking ) = unpack '(N/a)*', $body if $kind eq 'facts';
    }
    announce_takeover($first_process);
    send_on( $caller, sys('getpid') );

    # That is the last descriptor that the old program closes, so its locks are free.
    receive_on($caller);
    close_all($caller);
    replace_unread($unread);
    $waking{losses} = [ restore_files( $files, \%handed ) ];
    count_on_from( $copy->{bearings} );
    return \%waking;
}

sub _open {
    my ( $copy, $caller ) = @_;
    %copy = ();
    restore_for_reading( $copy->{bearings}{files} );
    send_on( $caller, sys('getpid') );
    close_all($caller);
    return { is_opened => 1 };
}

# Has a copy clone itself, and returns the channel to the clone.
sub _call {
    my ( $copy, $purpose ) = @_;
    return if !_is_intact($copy);
    my ( $near, $far ) = open_channel( $copy->{channel} ) or return;
    my $is_sent = send_on( $copy->{channel}, $purpose, $far );
    close_all( $far, $is_sent ? () : $near );
    return $is_sent ? $near : ();
}

# Wakes a clone of a copy that is only to be looked at. Returns whether there is one.
sub open_copy {
    my ($id)      = @_;
    my ($is_open) = _with_all_blocked(
        sub {
            my $clone = _call( $copy{$id}, 'open' ) // return;
            my ($pid) = receive_on($clone);
            close_all($clone);
            return $pid;
        }
    );
    return $is_open;
}

sub effects_since {
    my ($id) = @_;
    return effects_between( $copy{$id}{bearings}, _bearings() );
}

# Makes a copy the program, and ends all later ones and this process's part. The sub is given the lasting effects, and
# returns the strings that the copy is to be told, by name. It returns only if the copy has gone, and then nothing has changed.
sub wake_copy {
    my ( $id, $facts ) = @_;
    await_copy();
    _with_all_blocked( sub { _hand_over( $copy{$id} // return, $facts ) } );
    return;
}

sub _hand_over {
    my ( $copy, $facts ) = @_;
    flush_handles();
    my $now  = _bearings();
    my $heir = _call( $copy, 'revive' ) // return;
    for my $file ( @{ $copy->{bearings}{files} } ) {
        my $successor = successor_of( $file, $now->{files} ) or next;
        send_on( $heir, "file\0$file->{number}", $successor->{number} );
    }
    send_on( $heir, "copy\0$_->{id}", $_->{channel} ) for grep { $_->{id} <= $copy->{id} } values %copy;
    my $unread = replace_unread(q{});
    send_on( $heir, "unread\0$_" ) for unpack '(a32768)*', $unread;
    send_on( $heir, "facts\0" . pack '(N/a)*', $last_id, $facts->( effects_between( $copy->{bearings}, $now ) ) );
    send_on( $heir, "done\0" );
    my ($pid) = receive_on($heir);

    if ( !$pid ) {
        replace_unread($unread);
        return close_all($heir);
    }
    drop_copies( grep { $_ > $copy->{id} } keys %copy );
    close_all( ( grep { $_ != $heir } open_descriptors() ), $heir );
    return sys('getpid') == $first_process ? stand_in_for( 0 + $pid ) : exit_at_once(0);
}

# False once the program has closed the channel, whose number may now be one of its own files.
sub _is_intact {
    my ($copy) = @_;
    return ( stat_of( $copy->{channel} ) // return )->{inode} eq $copy->{inode};
}

# A forked child only lets go of them, since they are its parent's.
sub drop_copies {
    my (@ids) = @_;
    for my $copy ( grep { _is_intact($_) } map { delete $copy{$_} // () } @ids ) {
        if ( $own_pid == $$ ) {
            sys( shutdown => $copy->{channel}, $SHUT_RDWR );
            push @ending, $copy->{pid};
        }
        close_all( $copy->{channel} );
    }
    return;
}

# The same for all, and it waits for them, so that none is left as a zombie.
sub end_copies {
    return if !%copy && !@ending || thread_id();
    drop_copies( keys %copy );
    _reap();
    sys( kill => $_, $SIGKILL ) for @ending;
    sys( wait4 => $_, 0, $linux{WCLONE}, 0 ) for splice @ending;
    return;
}

# Leaves in the list only children of this process that are still running.
sub _reap {
    1 while sys( wait4 => -1, 0, $linux{WCLONE} | $linux{WNOHANG}, 0 ) > 0;
    @ending = grep { sys( wait4 => $_, 0, $linux{WCLONE} | $linux{WNOHANG}, 0 ) == 0 } @ending;
    return;
}

1;
