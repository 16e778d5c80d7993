package Devel::Nacre::Rewind::Checkpoints;

# Which copies are kept: those of the latest stops, and those of the calls that were running at any of them or are
# running now. It also answers Nacre's requests to go back to one.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Compartments  $has_compartment_copies
  Internals::Contexts      is_running
  Internals::Memory        object_at
  Internals::Ops           kids_of
  Internals::Visit         $nesting $visit enter_agent while_stopped
  Internals::Syscalls      exit_at_once
  Transport::Forks         on_flush
  Transport::Json          encode_json
  Transport::Link          notify send_message
  Transport::LinkSignal    install_link_signal
  Transport::Probe         describe_probe
  Transport::Requests      fail forget_requests register request_id serve_only serve_until
  Transport::Target        $is_child $is_detached %setting process_id
  Inspect::FrameCode       has_awaited
  Inspect::Frames          frame required_frame
  Inspect::Text            readable
  Control::Breakpoints     breakpoint_ids end_run_to
  Control::Pending         clear_pause
  Control::Step            finish_step
  Control::Stop            set_stop_keeper
  Control::Watches         watch_ids
  Record::Recorder         restart_recording
  Rewind::AsyncCalls       async_identity
  Rewind::Copies           await_copy next_copy_id
  Rewind::Copies           drop_copies effects_since end_copies is_kept kept_ids make_copy open_copy wake_copy
  Rewind::Limits           obstacle room_for_copies
);

my $MOST_STOPS = 100;
my $MOST_CALLS = 16;

# A stop's copy waits while Nacre only looks at the program, and so is made while the panes are drawn.
my %ONLY_READS = map { $_ => 1 }
  qw(Aliases ClassOutlines Explore Freed Instances Lexicals Locals Numbers Packages ReadSource Slots Specials Stack),
  qw(Symbols Tally Walk);
my $IDLE_SECONDS = 0.003;

# Oldest first. A stop has its copy's id, and calls as they were then. A call has an id, context and entry.
# That of an async sub has an identity too, and stays when it has left the stack, since it may only be waiting.
my ( @stops, @calls );

# The id of a copy that is in its list, and has yet to be made.
my $due;

# Why the last copy could not be made.
my $failure;

my ( $has_arrived, $connect_copy, $stopping );

# The sub makes a new link for a copy that is to be looked at, and is given its id.
sub on_copy_opened {
    ($connect_copy) = @_;
    return;
}

# The sub is called at each stop at which copies are kept.
sub on_kept_stop {
    ($stopping) = @_;
    return;
}

sub is_keeping { return $setting{CHECKPOINTS} && !$is_detached && !obstacle() }

sub drop_checkpoints {
    ( $due, @stops, @calls ) = ();
    return end_copies();
}

# A copy that ends after an exec would send the new program SIGCHLD, and stay as its zombie.
sub _drop_before_exec {
    return if !kept_ids();
    return enter_agent( sub { drop_checkpoints() if _can_only_exec( frame(0) ) }, is_offline => 1 );
}

# Whether, of all that makes perl flush its handles, the frame's statement has just that.
sub _can_only_exec {
    my ($frame) = @_;
    my $inner   = $frame && $frame->{inner} or return 0;
    my @todo    = grep { ${$_} } object_at( $inner->{oldcop}, 'B::COP' )->sibling;
    my %has;
    while ( my $op = pop @todo ) {
        $has{ $op->name } = 1;
        push @todo, kids_of($op);
    }
    return $has{exec} && !grep { $has{$_} } qw(fork system backtick open);
}

sub _is_listed {
    my ($id) = @_;
    return $id == $due || is_kept($id);
}

sub trim_checkpoints {
    my ($room) = @_;
    return drop_checkpoints() if !is_keeping();
    my $most = 1 + ( $setting{CHECKPOINTS} < $MOST_STOPS ? $setting{CHECKPOINTS} : $MOST_STOPS );
    @stops = grep { _is_listed( $_->{id} ) } @stops;
    shift @stops while @stops > $most;
    shift @stops while defined $room && @stops > 1 && @stops + @calls > $room;
    my %is_call  = map  { $_->{id} => 1 } @calls, map { @{ $_->{calls} } } @stops;
    my %has_left = map  { $_->{id} => $_->{has_left} ? 1 : 0 } @calls;
    my @call_ids = sort { $has_left{$a} <=> $has_left{$b} || $b <=> $a } grep { _is_listed($_) } keys %is_call;
    my @wanted   = ( ( map { $_->{id} } @stops ), @call_ids );
    splice @wanted, @stops + $MOST_CALLS if @wanted > @stops + $MOST_CALLS;
    splice @wanted, $room                if defined $room && @wanted > $room;
    my %is_wanted = map { $_ => 1 } @wanted;
    drop_copies( grep { !$is_wanted{$_} } kept_ids() );
    @stops = grep { _is_listed( $_->{id} ) } @stops;
    @calls = grep { _is_listed( $_->{id} ) } @calls;
    return;
}

# Adds a stop or a call to its list, if there is room for a copy.
sub _add {
    my ( $list, $item ) = @_;
    ( my $room, $failure ) = room_for_copies();
    $due = $room && next_copy_id();
    push @{$list}, { %{$item}, id => $due } if $due;
    trim_checkpoints($room);
    undef $due if !@{$list} || $list->[-1]{id} != $due;
    return;
}

# Makes the copy that is due. Returns true when this process is that copy, revived.
sub _copy {
    return 0 if !$due || $is_detached;
    my ( $id, $waking ) = make_copy($due);
    undef $due;
    if ( !$id ) {
        $failure = "for now: a copy could not be made ($waking)";
        trim_checkpoints();
        return 0;
    }
    return 0              if !$waking;
    _serve_as_opened($id) if $waking->{is_opened};
    trim_checkpoints();
    _arrive($waking);
    return 1;
}

# Nacre sends what has changed since the copy was made, such as breakpoints, before the program stops again.
sub _arrive {
    my ($waking) = @_;
    forget_requests();
    finish_step();
    end_run_to();
    clear_pause();
    install_link_signal();
    restart_recording();
    my %revived = (
        pid         => process_id(),
        process     => { forked => $is_child ? 1 : 0, probe => describe_probe() },
        breakpoints => [ breakpoint_ids() ],
        watches     => [ watch_ids() ],
        effects     => \$waking->{effects},
        losses      => [ map { +{ kind => $_->[0], name => readable( $_->[1] ) } } @{ $waking->{losses} } ],
    );
    send_message( $waking->{request}, result => \%revived );
    $has_arrived = 0;
    while_stopped(
        sub {
            serve_until( sub { $has_arrived } );
        }
    );
    return;
}

# Typed Perl may call exit, which frees the guard before anything of the program's.
sub _serve_as_opened {
    my ($id)  = @_;
    my $guard = bless [], __PACKAGE__;
    @stops = @calls = ();
    forget_requests();
    $connect_copy->($id);
    while_stopped(
        sub {
            serve_until( sub { 0 } );
        }
    );
    return exit_at_once(0);
}

sub DESTROY { return exit_at_once(0) }

# Typed Perl that has stopped belongs to a request that is long over by the time of a rewind.
sub can_copy_here { return !$nesting && !$has_compartment_copies }

# Returns whether copies are being kept.
sub _add_stop {
    my ($stop) = @_;
    undef $due;
    await_copy();
    if ( !is_keeping() ) {
        drop_checkpoints();
        return 0;
    }
    $visit->{is_kept} = 1;
    $stopping->();
    leave_calls( sub { !is_running( $_[0]{context} ) } ) if !$nesting;
    _add( \@stops, { calls => [@calls] } )               if can_copy_here() && $stop->{reason} ne 'END';
    return 1;
}

# Takes the id of this stop's copy, and whether the stop is the one that Nacre has been told of last.
sub _tell_kept {
    my ( $here, $is_leaving ) = @_;
    $here = 0 if !$here || !_is_listed($here);
    return notify( Kept => { stops => [ map { $_->{id} } @stops ], here => $here, leaving => $is_leaving || 0 } );
}

sub _stop_again {
    my ( $stop, $id ) = @_;
    _tell_kept($id);
    return { %{$stop}{qw(reason breakpoints thrown catcher failure)} } if $stop->{thrown} || $stop->{failure};
    return { reason => 'STEP' };
}

sub _arriving {
    my ($stop) = @_;
    return _add_stop($stop) ? _tell_kept($due) : ();
}

sub _announced {
    my ($stop) = @_;
    my $id = $due or return;
    serve_only( \%ONLY_READS, $IDLE_SECONDS );
    return _stop_again( $stop, $id ) if _copy();
    _tell_kept( 0, 1 )               if !is_kept($id);
    return;
}

# Copies may have been turned on at this stop.
sub _leaving {
    my ($stop) = @_;
    await_copy();
    return if $visit->{is_kept} || !_add_stop($stop);
    my $id = $due;
    return _stop_again( $stop, $id ) if _copy();
    await_copy();
    _tell_kept( $id, 1 );
    return;
}

# Keeps a copy at the start of a call. Returns true when this process is that copy, revived.
sub keep_call {
    my ( $context, $entry, $identity ) = @_;
    _add( \@calls, { context => $context, entry => $entry, identity => $identity } );
    my $is_revived = _copy();
    await_copy();
    return $is_revived;
}

# Forgets the calls that pass a test. Their copies stay until the next is made, or for the sake of a stop.
sub forget_calls {
    my ($is_over) = @_;
    @calls = grep { !$is_over->($_) } @calls;
    return;
}

# Notes that the calls that pass a test are no longer on the stack.
sub leave_calls {
    my ($has_left) = @_;
    $_->{has_left} ||= $has_left->($_) for @calls;
    return forget_calls( sub { $_[0]{has_left} && !$_[0]{identity} } );
}

sub kept_calls { return @calls }

sub _require_keeping {
    my $obstacle = obstacle() // ( $setting{CHECKPOINTS} && !kept_ids() ? $failure : undef );
    fail( INVALID    => "Nacre cannot go back $obstacle." ) if $obstacle;
    fail( TURNED_OFF => 'No copies of the program are being kept. Turn them on with: o checkpoints=20' )
      if !$setting{CHECKPOINTS};
    return;
}

sub _required_id {
    my ($request) = @_;
    _require_keeping();
    return is_kept( $request->{checkpoint} ) ? $request->{checkpoint} : _gone( $request->{checkpoint} );
}

sub _gone {
    my ($id) = @_;
    drop_copies($id);
    return fail( NOT_FOUND => 'That copy of the program has gone. The program is where it was.' );
}

# The innermost call that has a copy, from a frame's own outwards.
sub _nearest_call {
    my ($request) = @_;
    _require_keeping();
    my %id_of =
      map { ( $_->{has_left} ? $_->{identity} : "@{ $_->{context} }{qw(info index bytes)}" ) => $_->{id} } @calls;
    for ( my $frame = required_frame( $request->{frame} ) ; $frame ; $frame = frame( $frame->{index} + 1 ) ) {
        my $call       = $frame->{call} or next;
        my $is_resumed = $frame->{kind} eq 'SUB' && has_awaited($frame);
        my $id         = $id_of{ $is_resumed && async_identity($frame) || "@{$call}{qw(info index bytes)}" } or next;
        return { checkpoint => $id, frame => $frame->{index} };
    }
    return { checkpoint => 0, frame => -1 };
}

sub _rewind {
    my ($request) = @_;
    my $id = _required_id($request);
    wake_copy( $id, sub { ( request => request_id(), effects => encode_json( [@_] ) ) } );
    return _gone($id);
}

on_flush( \&_drop_before_exec );
set_stop_keeper( arriving => \&_arriving, announced => \&_announced, leaving => \&_leaving, running => \&await_copy );

register(
    CheckCopies => \&_require_keeping,
    NearestCall => \&_nearest_call,
    Effects     => sub { [ effects_since( _required_id(@_) ) ] },
    OpenCopy    => sub { open_copy( _required_id(@_) ) or _gone( $_[0]{checkpoint} ); return },
    Rewind      => \&_rewind,
    Arrive      => sub { $has_arrived = 1; return },
);

1;
