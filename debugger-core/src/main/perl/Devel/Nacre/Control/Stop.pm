package Devel::Nacre::Control::Stop;

# A stop: tells Nacre where and why, as a nacre.protocol.data.StopInfo, answers its requests, and sets up
# what it asks for next.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::SigHooks    renew_sig_hooks
  Internals::Visit       $is_only_tracing $is_stopped $nesting while_stopped
  Transport::Link        notify
  Transport::Requests    $suspendable_id fail register run_suspendable serve_until suspend_request
  Transport::SignalMask  admit_handlers with_signals_blocked
  Transport::Target      $is_detached %setting
  Inspect::CallTargets   uses_topic
  Inspect::Frames        frame required_frame
  Inspect::Locations     location_of
  Inspect::Declared      remarks_on
  Inspect::Referents     release_shown
  Inspect::Sources       edition note_compiling
  Inspect::Text          readable
  Control::Breakpoints   end_run_to retry_pending run_to
  Control::Console       flush_output
  Control::Evaluate      evaluate evaluate_by_reading
  Control::Pending       clear_pause count_pause set_entry_due
  Control::Step          begin_step finish_step
  Control::Watches       refresh_watches
);

my ( $motion, $stopping, %keeper );

# Takes subs by name. Each stop is given to "arriving", to "announced" once Nacre has been told of it, and to "leaving".
# The last two may copy the process, and in a copy that has been revived they return the stop to make there. "running"
# is called before typed Perl runs.
sub set_stop_keeper {
    (%keeper) = @_;
    return;
}

# The sub is given each stop before Nacre is told of it.
sub on_stop {
    ($stopping) = @_;
    return;
}

sub _announce {
    my ($stop) = @_;
    my $frame  = frame(0);
    my @typed  = map { readable("$_") } splice @DB::typeahead;
    retry_pending('SUB');
    my %whole = (
        location    => $frame ? location_of( $frame, 1 ) : { file => readable($0), line => 0, packageName => 'main' },
        phase       => ${^GLOBAL_PHASE},
        breakpoints => [],
        changes     => [],
        nesting     => $nesting // 0,
        typeahead   => \@typed,
        usesTopic   => $frame && scalar uses_topic($frame),
        %{$stop},
    );
    note_compiling() if ${^GLOBAL_PHASE} eq 'START' || !defined $^S;
    notify( Stopped => { stop => \%whole, edition => edition() } );
    return suspend_request();
}

sub _evaluate {
    my ($request) = @_;
    my $frame     = frame(0) && required_frame( $request->{frame} );
    my @what      = ( $frame, @{$request}{qw(perl mode)} );
    my $outcome   = evaluate_by_reading(@what);
    push @{ $outcome->{warnings} }, remarks_on( $frame, $request->{perl}, [] ) if $outcome && $request->{keeps};
    return $outcome if $outcome;
    $keeper{running}->();
    return run_suspendable( sub { _evaluate_stopping( @what, 'stopping', $request->{keeps} ) } ) if $request->{mayStop};
    return evaluate( @what, $setting{TRACE} ? 'traced' : undef, $request->{keeps} );
}

# Runs typed Perl that a breakpoint may stop. If one does, the outcome is told as that of a step is.
sub _evaluate_stopping {
    my (@what) = @_;
    refresh_watches();
    my $outcome = evaluate(@what);
    _announce( _report_outcome($outcome) ) if !$suspendable_id;
    return $outcome;
}

sub _report_outcome {
    my ($outcome) = @_;
    renew_sig_hooks();
    finish_step();
    end_run_to();
    notify( Evaluated => { evaluation => $outcome } );
    return { reason => frame(0) ? 'STEP' : 'END' };
}

# Returns the stop to make next, when the program is not to run on.
sub _serve_stop {
    my ($stop) = @_;
    clear_pause();
    _announce($stop);
    my $revived = $keeper{announced}->($stop);
    my $asked;
    if ( !$revived ) {
        serve_until( sub { $motion } );
        $asked = $motion or return;
        undef $motion;
        $revived = $keeper{leaving}->($stop);
    }
    if ($revived) {
        $stopping->($revived);
        return $revived;
    }
    return _report_outcome( evaluate( frame( $asked->{frame} ), $asked->{expression}, 'STATEMENT', 'stepped', 1 ) )
      if defined $asked->{expression};
    my $problem = $asked->{until} && run_to( $asked->{until} );

    if ($problem) {
        end_run_to();
        return { reason => 'STEP', note => $problem };
    }
    refresh_watches();
    begin_step($asked);
    return;
}

sub _serve_stops {
    my ($stop) = @_;
    $stop = _serve_stop($stop) while $stop;
    release_shown() if !$nesting;
    return;
}

sub stop_program {
    my ($stop) = @_;
    return if $is_detached || $is_only_tracing;
    finish_step($stop);
    end_run_to();
    $DB::single = 0;
    set_entry_due(0);
    flush_output();
    admit_handlers();
    with_signals_blocked(
        sub {
            $keeper{arriving}->($stop);
            $stopping->($stop);
            while_stopped( sub { _serve_stops($stop) } );
        }
    );
    return;
}

register(
    Evaluate => \&_evaluate,
    Resume   => sub { $motion = $_[0]{motion} if $is_stopped || fail( RUNNING => 'The program is running.' ); return },
    Pause    => sub { count_pause()           if !$is_stopped;                                                return },
);

1;
