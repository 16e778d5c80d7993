package Devel::Nacre::Stop;

# A stop: tells Nacre where and why, answers its requests, and sets up what it asks for next.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now Requests::register Requests::serve_until Requests::fail Link::notify Frames::frame Frames::location_of
  Signals::holding Handles::release Evaluate::evaluate Sources::edition Sources::readable
);

my $motion;

# So that what the program has printed is seen before what the debugger says next.
sub flush_output {
    ## no critic (ProhibitOneArgSelect, RequireLocalizedPunctuationVars)
    my $is_selected = select() eq 'main::STDOUT';

    # Select gives a name, which inside a compartment would lead to another handle.
    return if !$is_selected && $now{compartment};
    my $selected = select STDOUT;
    if ( !$| ) { $| = 1; $| = 0 }
    select $selected if !$is_selected;
    return;
}

sub _announce {
    my ($stop) = @_;
    my $frame  = frame(0);
    my @typed  = map { readable("$_") } splice @DB::typeahead;
    Devel::Nacre::Breakpoints::retry('SUB');
    my %whole = (
        location    => $frame ? location_of( $frame, 1 ) : { file => readable($0), line => 0, packageName => 'main' },
        phase       => ${^GLOBAL_PHASE},
        breakpoints => [],
        changes     => [],
        nesting     => $now{nesting} // 0,
        typeahead   => \@typed,
        %{$stop},
    );
    Devel::Nacre::Sources::note_compiling() if ${^GLOBAL_PHASE} eq 'START' || !defined $^S;
    notify( Stopped => { stop => \%whole, edition => edition() } );
    return Devel::Nacre::Requests::suspend();
}

# Runs typed Perl that a breakpoint may stop. If one does, the outcome is told as that of a step is.
sub evaluate_stopping {
    my (@what) = @_;
    local $now{asking} = $now{request};
    Devel::Nacre::Watches::take_values();
    my $outcome = evaluate( @what, 'stopping' );
    _announce( _tell_outcome($outcome) ) if !$now{asking};
    return $outcome;
}

sub _tell_outcome {
    my ($outcome) = @_;
    Devel::Nacre::Catch::take_hooks();
    Devel::Nacre::Step::finish();
    Devel::Nacre::Breakpoints::end_run_to();
    notify( Evaluated => { evaluation => $outcome } );
    return { reason => frame(0) ? 'STEP' : 'END' };
}

# Returns the stop to make next, when the program is not to run on.
sub _converse {
    my ($stop) = @_;
    $now{pause} = 0;
    _announce($stop);
    serve_until( sub { $motion } );
    my $asked = $motion or return;
    undef $motion;
    return _tell_outcome( evaluate( frame( $asked->{frame} ), $asked->{expression}, 'STATEMENT', 'stepped' ) )
      if defined $asked->{expression};
    my $problem = $asked->{until} && Devel::Nacre::Breakpoints::run_to( $asked->{until} );

    if ($problem) {
        Devel::Nacre::Breakpoints::end_run_to();
        return { reason => 'STEP', note => $problem };
    }
    Devel::Nacre::Watches::take_values();
    Devel::Nacre::Step::begin( $asked->{kind}, $asked->{frame} );
    return;
}

sub stop {
    my ($stop) = @_;
    return if $now{gone} || $now{only_tracing};
    $stop->{returned} = Devel::Nacre::Step::finish();
    Devel::Nacre::Breakpoints::end_run_to();
    ( $DB::single, $now{entry} ) = 0;
    flush_output();
    Devel::Nacre::Handlers::admit();
    holding(
        sub {
            Devel::Nacre::Record::stop($stop);
            local $now{stopped} = 1;
            $stop = _converse($stop) while $stop;
            release() if !$now{nesting};
        }
    );
    return;
}

register(
    Resume => sub { $motion = $_[0]{motion} if $now{stopped} || fail( RUNNING => 'The program is running.' ); return },
    Pause  => sub { $now{pause}++           if !$now{stopped};                                                return },
);

1;
