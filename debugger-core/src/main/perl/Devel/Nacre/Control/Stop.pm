package Devel::Nacre::Control::Stop;

# A stop: tells Nacre where and why, answers its requests, and sets up what it asks for next.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::SigHooks    renew_sig_hooks
  Internals::State       %now %setting
  Transport::Link        notify
  Transport::Requests    fail register serve_until suspend_request
  Transport::SignalMask  admit_handlers with_signals_blocked
  Inspect::Frames        frame required_frame
  Inspect::Locations     location_of
  Inspect::Referents     release_shown
  Inspect::Sources       edition note_compiling
  Inspect::Text          readable
  Control::Breakpoints   end_run_to retry_pending run_to
  Control::Console       flush_output
  Control::Evaluate      evaluate evaluate_by_reading
  Control::Step          begin_step finish_step
  Control::Watches       refresh_watches
  Record::Recorder       record_stop
);

my $motion;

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
        nesting     => $now{nesting} // 0,
        typeahead   => \@typed,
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
    return evaluate_by_reading(@what)
      // ( $request->{mayStop} ? _evaluate_stopping(@what) : evaluate( @what, $setting{TRACE} ? 'traced' : undef ) );
}

# Runs typed Perl that a breakpoint may stop. If one does, the outcome is told as that of a step is.
sub _evaluate_stopping {
    my (@what) = @_;
    local $now{asking} = $now{request};
    refresh_watches();
    my $outcome = evaluate( @what, 'stopping' );
    _announce( _report_outcome($outcome) ) if !$now{asking};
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
    $now{pause} = 0;
    _announce($stop);
    serve_until( sub { $motion } );
    my $asked = $motion or return;
    undef $motion;
    return _report_outcome( evaluate( frame( $asked->{frame} ), $asked->{expression}, 'STATEMENT', 'stepped' ) )
      if defined $asked->{expression};
    my $problem = $asked->{until} && run_to( $asked->{until} );

    if ($problem) {
        end_run_to();
        return { reason => 'STEP', note => $problem };
    }
    refresh_watches();
    begin_step( $asked->{kind}, $asked->{frame} );
    return;
}

sub stop_program {
    my ($stop) = @_;
    return if $now{gone} || $now{only_tracing};
    $stop->{returned} = finish_step();
    end_run_to();
    ( $DB::single, $now{entry} ) = 0;
    flush_output();
    admit_handlers();
    with_signals_blocked(
        sub {
            record_stop($stop);
            local $now{stopped} = 1;
            $stop = _serve_stop($stop) while $stop;
            release_shown() if !$now{nesting};
        }
    );
    return;
}

register(
    Evaluate => \&_evaluate,
    Resume => sub { $motion = $_[0]{motion} if $now{stopped} || fail( RUNNING => 'The program is running.' ); return },
    Pause  => sub { $now{pause}++           if !$now{stopped};                                                return },
);

1;
