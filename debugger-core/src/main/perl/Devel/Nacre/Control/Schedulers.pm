package Devel::Nacre::Control::Schedulers;

# Notices when the program hands a callback to an event loop, a promise or a future. While async stacks are
# on, the first statement of each such sub is armed. Nothing is wrapped, so the program has no new frame.
#
# A stack is read in a visit the first time that it schedules something. After that it is known by its
# contexts, which takes a few microseconds.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Attention  ask_attention
  Internals::Contexts   $CALL_SITES $POINTER are_contexts_known callers_contexts cv_template last_oldcop
  Internals::Native     weaken
  Internals::Ops        arm disarm index_of
  Internals::Stashes    code_named
  Transport::Target     $is_detached %setting
  Inspect::AsyncStacks  forget_async_stacks links_to may_be_callback note_scheduled
  Inspect::Frames       frame
  Inspect::Sources      is_library
  Inspect::Statements   is_there owner_of
  Control::Pending      call_at_next_statement
);

my @FUTURE_METHODS = qw(on_ready on_done on_fail _sequence AWAIT_ON_READY);

# The subs that take a callback, by their package.
my %SCHEDULERS = (
    'Mojo::Reactor::Poll'     => [qw(io next_tick _timer)],
    'Mojo::Reactor::EV'       => [qw(_timer)],
    'Mojo::EventEmitter'      => [qw(on)],
    'Mojo::Promise'           => [qw(then AWAIT_ON_READY)],
    'Mojo::UserAgent'         => [qw(start)],
    'Future'                  => \@FUTURE_METHODS,
    'Future::PP'              => \@FUTURE_METHODS,
    'IO::Async::Loop'         => [qw(watch_time watch_idle __watch_io attach_signal watch_process)],
    'AnyEvent'                => [qw(postpone)],
    'AnyEvent::CondVar::Base' => [qw(cb)],
    'AnyEvent::Handle'        => [qw(push_read unshift_read)],
    'AnyEvent::Loop'          => [qw(timer io idle)],
    'AnyEvent::Impl::EV'      => [qw(timer io idle)],
);
my $SCHEDULERS_FILE = qr{\b(?:Mojo/|Future\b|IO/Async/|AnyEvent\b)};

my %NEVER_MAGICAL = map { ( "B::$_" => 1 ) } qw(NULL IV NV PV PVIV PVNV);

my $STACKS_KEPT = 5000;

# Enough of a COP to hold its file, line and sequence number.
my $COPS = '(P' . ( 8 * length pack $POINTER, 0 ) . ')*';

# The armed statements by their line numbers, for DB::DB.
our %scheduler_lines;

# The same by the name of their sub, and that name by their packed addresses.
my ( %statement_of, %name_at );

# By the call sites of a stack: what _read_stack has found out about it.
my %known;

sub configure_schedulers {
    return _arm_all() if $setting{ASYNC_STACKS} && !$is_detached;
    disarm( $_->{address}, is_there($_) ) for values %statement_of;
    %scheduler_lines = %statement_of = %name_at = ();
    return _forget();
}

sub arm_schedulers_in {
    my ($file) = @_;
    _arm_all() if $setting{ASYNC_STACKS} && $file =~ $SCHEDULERS_FILE;
    return;
}

sub _arm_all {
    return if !are_contexts_known();
    for my $package ( keys %SCHEDULERS ) {
        _arm("${package}::$_") for grep { !$statement_of{"${package}::$_"} } @{ $SCHEDULERS{$package} };
    }
    return;
}

sub _arm {
    my ($name) = @_;
    my $cv = B::svref_2object( code_named($name) // return );
    return if $cv->XSUB || !${ $cv->ROOT };
    my ($first) = @{ index_of( $cv->ROOT, $cv->PADLIST )->{statements} } or return;
    $statement_of{$name} = { %{$first}, owner => owner_of($cv) };
    $name_at{ pack $POINTER, $first->{address} } = $name;
    $scheduler_lines{ $first->{line} } = 1;
    return arm( $first->{address} );
}

# Called by DB::DB with the program's @_.
sub note_scheduling {    ## no critic (RequireArgUnpacking)
    my $contexts = callers_contexts();
    my $stack    = $known{ $contexts & $CALL_SITES };

    # Perl may have freed a statement, and put another in its place.
    if ( !$stack || $stack->{cops} ne join q{}, unpack $COPS, $stack->{sites} ) {

        # Any other statement on a line of that number may have arguments that have been freed.
        my $name = $name_at{ last_oldcop($contexts) } or return;
        return _read_later( $name, $contexts, &_callbacks );
    }
    return $stack->{links} && note_scheduled( $stack, $contexts, &_callbacks );
}

# Called with the program's @_ too. Even "ref" would run the magic of a tied argument.
sub _callbacks {    ## no critic (RequireArgUnpacking)
    return grep { ref eq 'CODE' } @_
      if !grep { !$NEVER_MAGICAL{ +ref } } B::AV::ARRAY( B::GV::AV( B::svref_2object( \*_ ) ) );
    my @arguments = B::AV::ARRAY( B::GV::AV( B::svref_2object( \*_ ) ) );
    my @plain     = grep { ref $arguments[$_] ne 'B::SPECIAL' && !B::SV::MAGICAL( $arguments[$_] ) } 0 .. $#_;
    return grep { ref eq 'CODE' } map { $_[$_] } @plain;
}

sub _read_later {
    my ( $name, $contexts, @callbacks ) = @_;
    weaken($_) for @callbacks;
    _forget() if keys %known > $STACKS_KEPT;
    call_at_next_statement(
        sub {
            my $stack = $known{ $contexts & $CALL_SITES } = _read_stack( $name, $contexts );
            note_scheduled( $stack, $contexts, @callbacks ) if $stack->{links};
        }
    );
    return ask_attention();
}

# Returns what note_scheduled takes, but with no links if the call is to be passed over. It also has
#   sites, cops   the packed addresses of the user's statements on the stack, and what is at them
sub _read_stack {
    my ( $name, $contexts ) = @_;
    return { sites => q{}, cops => q{} } if _is_internal($name);
    my ( $innermost, @frames ) = frame(0)->{inner};
    while ( my $frame = frame( scalar @frames ) ) {
        last if !cv_template( $contexts, $innermost, $frame->{inner} );
        push @frames, $frame;
    }
    my $kind  = $name =~ /AWAIT_ON_READY\z/ ? 'AWAIT' : 'CALLBACK';
    my $sites = join q{}, map { pack $POINTER, $_->{inner}{oldcop} } grep { !is_library( $_->{file} ) } @frames;
    my $first = _first_shown( $kind, @frames );
    my @ends  = grep { may_be_callback($_) && cv_template( $contexts, $innermost, $_->{call} ) }
      @frames[ ( $kind eq 'AWAIT' ? $first : 0 ) + 1 .. $#frames ];
    my @counts = ( ( map { $_->{index} < $first ? 0 : $_->{index} - $first + 1 } @ends ), @frames - $first );
    my @links  = links_to( $kind, @frames[ $first .. $#frames ] );
    return {
        sites    => $sites,
        cops     => join( q{}, unpack $COPS, $sites ),
        subs     => join( q{}, map { cv_template( $contexts, $innermost, $_->{call} ) } @ends ),
        links    => [ @links[@counts] ],
        is_await => $kind eq 'AWAIT',
    };
}

# The index of the call that the user's code made, or of the async sub that awaits.
sub _first_shown {
    my ( $kind, @frames ) = @_;
    my ($own) = grep { $kind eq 'AWAIT' ? $_->{kind} eq 'SUB' : !is_library( $_->{file} ) } @frames[ 1 .. $#frames ];
    return !$own ? 0 : $kind eq 'AWAIT' ? $own->{index} : $own->{index} - 1;
}

# Calls that Mojolicious makes to itself, where the chain of another callback says as much. A promise runs its
# callbacks from a tick of its own, and the reactor runs ticks from a timer.
sub _is_internal {
    my ($name)  = @_;
    my @callers = map { frame($_) // {} } 1, 2;
    return $callers[1]{sub} eq 'Mojo::Reactor::Poll::next_tick' if $name =~ /::_timer\z/;
    return $callers[1]{sub} eq 'Mojo::Promise::_defer'          if $name =~ /::next_tick\z/;
    return $name eq 'Mojo::EventEmitter::on' && is_library( $callers[ $callers[0]{sub} =~ /::once\z/ || 0 ]{file} );
}

sub _forget {
    %known = ();
    return forget_async_stacks();
}

# A new thread has copies of the subs, at other addresses.
sub CLONE { return _forget() }

1;
