package Devel::Nacre::Lifetime;

# The start and end of the program and of its link.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now State::%setting State::%real_sig Requests::register Requests::serve_until Link::notify
  Sources::readable Stop::stop
);

my $PROTOCOL = 1;

# Seconds that END blocks and destructors get when the program is made to end.
my $GRACE = 2;

# Seconds between two calls, while the program waits for Nacre.
my $RETRY = 0.2;

my ( $waits, $has_begun, $has_run );
my $group = _group();

# Returns why it failed, or nothing.
sub start {
    my ($option) = @_;
    local ( $@, $!, $^E, $now{busy}, $now{scene} ) = ( q{}, 0, 0, 1, { no_more_frames => 1 } );
    ( $now{guest}, $waits, $now{served} ) = ( !$option->{launched}, @{$option}{qw(wait served)} );
    Devel::Nacre::Signals::inherit( delete $ENV{NACRE_SIGNALS} ) if $option->{launched};
    Devel::Nacre::Catch::follow();
    Devel::Nacre::Sources::start();
    my $failure = Devel::Nacre::Link::prepare($option) || ( !$now{served} && _join_afresh() );
    $now{gone} ||= $failure                            || $now{served};
    return $failure if $failure;
    notify( Logged => { text => $_ } ) for Devel::Nacre::Native::losses();
    Devel::Nacre::Hooks::start();
    Devel::Nacre::Console::start();
    Devel::Nacre::Lives::start();
    Devel::Nacre::Record::start();
    Devel::Nacre::Signals::survive_interrupt() if $setting{SURVIVE_INTERRUPT};

    if ( $setting{UNBUFFERED} ) {
        $| = 1;    ## no critic (RequireLocalizedPunctuationVars)
    }
    $now{entry} = $setting{STOP_AT_COMPILE};

    # Loaded too late for its INIT block.
    begin_running() if ${^GLOBAL_PHASE} ne 'START' && !$now{gone};
    Devel::Nacre::Hooks::settle();
    Devel::Nacre::Link::await_receipt();
    return;
}

# At the start of a program or request, when Nacre may be another one than before, or not there yet.
sub _join_afresh {
    my ( $failure, %said );
    while (1) {
        Devel::Nacre::Link::read_secret();
        $failure = _join();
        last                           if !$failure || !$waits;
        _complain("$failure; waiting") if !$said{$failure}++;
        select undef, undef, undef, $RETRY;    ## no critic (ProhibitSleepViaSelect)
    }
    return $failure;
}

sub _complain {
    my ($text) = @_;
    local @real_sig{qw(__WARN__ __DIE__)};
    warn "nacre: $text\n";
    return;
}

# Nacre answers a greeting with its settings, breakpoints and watches.
sub _join {
    my $failure = Devel::Nacre::Link::dial();
    return $failure if $failure;
    my %interpreter = (
        pid     => $$,
        thread  => Devel::Nacre::Offspring::thread_id(),
        version => join( q{.}, map { 0 + $_ } sprintf( '%.6f', $] ) =~ /\A(\d+)\D(\d{3})(\d{3})/ ),
        program => readable($0),
    );
    notify( Hello => { protocol => $PROTOCOL, interpreter => \%interpreter } );
    $has_begun = 0;
    serve_until( sub { $has_begun } );
    return if $now{gone};
    Devel::Nacre::Signals::install();
    Devel::Nacre::Offspring::watch();
    $now{mail} = Devel::Nacre::Link::has_mail();
    return;
}

sub is_own_link { return Devel::Nacre::Link::is_own() }

# Whether there is a link to work with. A forked child or a new thread must not speak on its
# parent's, nor anyone on a descriptor that was closed, so they call again.
sub check_link {
    $DB::single = 0                        if $now{gone};
    Devel::Nacre::Signals::retake_at_end() if ${^GLOBAL_PHASE} eq 'END';
    return                                 if $now{gone} || Devel::Nacre::Offspring::is_cloning();
    if   ( is_own_link() && Devel::Nacre::Link::is_intact() ) { Devel::Nacre::Offspring::watch() }
    else                                                      { _rejoin() }
    return !$now{gone};
}

sub _rejoin {
    my $is_offspring = !is_own_link();

    # Threads share their compiled statements, and the parent still needs those that it has armed.
    local $now{leave_armed} = Devel::Nacre::Link::is_in_new_thread();
    Devel::Nacre::Offspring::settle_in_thread() if $now{leave_armed};
    if ($is_offspring) {
        Devel::Nacre::Step::finish();
        Devel::Nacre::Requests::forget();
        @now{qw(pause entry due)} = ();
        ( $has_run, $now{offspring} ) = ( 0, 1 );
    }

    # Held until the new link is up, so that Nacre hears of a daemon before its parent's end.
    my $inherited = Devel::Nacre::Link::hang_up();
    Devel::Nacre::Link::claim();
    Devel::Nacre::Watches::remove_all();
    Devel::Nacre::Breakpoints::remove_all();
    my $is_request = $now{served} && !$inherited;
    my $failure    = $is_request ? _join_afresh() : _join();
    _let_go()           if $failure;
    _complain($failure) if $failure && $is_request && !Devel::Nacre::Link::is_absence($failure);
    return              if !$is_offspring || $is_request;

    # A watch belongs to the target that it was set in, unless it stands for a breakpoint.
    Devel::Nacre::Watches::remove_all();
    Devel::Nacre::Lives::follow();
    return;
}

# Leaves the program to run as it would alone.
sub _let_go {
    $now{gone} = 1;
    Devel::Nacre::Link::hang_up();
    Devel::Nacre::Offspring::look_away();
    Devel::Nacre::Step::finish();
    Devel::Nacre::Watches::remove_all();
    Devel::Nacre::Breakpoints::remove_all();
    @now{qw(pause entry due mail after_do)} = ();
    ( $DB::single, $DB::trace, $DB::signal ) = ( 0, 0, 0 );
    return if $now{served};
    Devel::Nacre::Blessing::stop();
    $^P = 0;    ## no critic (RequireLocalizedPunctuationVars)
    return;
}

sub take_leave {
    Devel::Nacre::Breakpoints::tell_changes();
    return _let_go();
}

sub _end_program {
    my ($status) = @_;
    _let_go();
    Devel::Nacre::Signals::end_within($GRACE);
    return if ${^GLOBAL_PHASE} eq 'END' || ${^GLOBAL_PHASE} eq 'DESTRUCT';

    # The main thread has been told too, and may be waiting for this one.
    UNIVERSAL::can( 'threads', 'exit' )->('threads') if $now{ithread};
    return Devel::Nacre::Compartments::exit_with($status);
}

# What Nacre started ends with it, but for a daemon, and a child that Nacre has not taken on.
sub lose_link {
    my $is_free = $now{guest} || !is_own_link() || $now{offspring} && ( !$has_begun || $group != _group() );
    return $is_free ? _let_go() : _end_program(1);
}

sub _group {
    return $^O eq 'MSWin32' ? 0 : getpgrp;
}

sub _configure {
    my ($request) = @_;
    %setting = %{ $request->{settings}{values} };
    Devel::Nacre::Record::configure();
    return Devel::Nacre::Trace::configure();
}

sub begin_running {
    $has_run = $$;
    $now{entry} = $setting{STOP_AT_ENTRY} && !$setting{STOP_AT_COMPILE} || $now{entry};
    Devel::Nacre::Support::tell_losses();
    Devel::Nacre::Breakpoints::retry(qw(LINE SUB));
    return notify('Began');
}

sub _finish {
    Devel::Nacre::Requests::abandon();
    Devel::Nacre::Breakpoints::tell_changes();
    Devel::Nacre::Record::finish() if $has_run == $$;
    stop( { reason => 'END' } )    if $has_run == $$ && $setting{STOP_AT_END};
    return;
}

register(
    Configure => \&_configure,
    Begin     => sub { $has_begun = 1; return },
    Detach    => \&_let_go,
    Quit      => sub { _end_program(0) },
);

sub wind_up {
    if ( is_own_link() ) {
        my $status = $?;
        Devel::Nacre::Hooks::inside( \&_finish, no_more_frames => 1 );
        $? = $status;    ## no critic (RequireLocalizedPunctuationVars)
    }
    Devel::Nacre::Offspring::retire();
    Devel::Nacre::Catch::give_back();
    Devel::Nacre::Hooks::finish();
    Devel::Nacre::Tripwire::cut_all();
    return;
}

INIT { Devel::Nacre::Hooks::inside( \&begin_running ) if $has_begun }

# The first END block to be compiled is the last to run.
END { wind_up() }

1;
