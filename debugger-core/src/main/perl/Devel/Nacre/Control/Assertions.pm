package Devel::Nacre::Control::Assertions;

# Stops at a failing assertion. Test::More and Test2 both send theirs through a Test2::Hub, so statements of
# that are armed. No listener is added and none of their code is called, so the tests cannot tell.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Hashes     value_under
  Internals::Magic      tie_of
  Internals::Native     blessed
  Internals::Ops        index_of
  Internals::Stashes    code_named lines_of
  Internals::Visit      $visit
  Inspect::Comparisons  comparison_in variable_in
  Inspect::Frames       frame hide_frames
  Inspect::Sources      is_library
  Inspect::Statements   owner_of
  Inspect::Text         readable
  Control::Breakpoints  breakpoints_of on_event_breakpoints_changed
  Control::Catch        passes_filter
  Control::Conditions   hit_breakpoints
  Control::Escapes      has_escaped
  Control::Placement    add_spot remove_spots
);

# In each sub, the first statement that comes after the filters, which is where TODO is applied. An assertion that
# passes reaches neither, unless Test2 has been set up for forks. Then "send" hands a child's events to its parent.
my %STATEMENT_IN = ( 'Test2::Hub::process' => qr/->facet_data\b/, 'Test2::Hub::send' => qr/->global\b/ );

# Where the event has been taken from the arguments, for a Test2 that has no such line.
my $THIRD = 2;

# Internal breakpoints, by the name of the sub.
my %breakpoint_on;

# Called for each file that is loaded.
sub watch_assertions {
    if ( !breakpoints_of('FAIL') ) {
        remove_spots( delete $breakpoint_on{$_} ) for keys %breakpoint_on;
        return;
    }
    _arm($_) for grep { !$breakpoint_on{$_} } keys %STATEMENT_IN;
    return;
}

sub _arm {
    my ($name) = @_;
    my $cv = B::svref_2object( code_named($name) // return );
    return if $cv->XSUB || !${ $cv->ROOT };
    my @statements = @{ index_of( $cv->ROOT, $cv->PADLIST )->{statements} } or return;
    my $lines      = lines_of( $statements[0]{file} ) // [];
    my ($chosen)   = ( ( grep { $lines->[ $_->{line} ] =~ $STATEMENT_IN{$name} } @statements ), $statements[$THIRD] );
    add_spot(
        $breakpoint_on{$name} = { on_hit => \&_on_event, spots => [] },
        { %{ $chosen // return }, owner => owner_of($cv) }
    );
    return;
}

sub _is_failure {
    my ($event) = @_;
    return 0                                        if value_under( $event, 'amnesty', 0 );
    return 1                                        if blessed($event) eq 'Test2::Event::Fail';
    return !value_under( $event, 'assert', 'pass' ) if value_under( $event, 'assert' );
    my $passes = value_under( $event, 'effective_pass' );
    return defined $passes && !$passes;
}

# Test::Builder gives no amnesty inside a subtest that is TODO as a whole.
sub _is_in_todo {
    my ($hub) = @_;
    while ( my $notes = value_under( $hub, '_meta', 'Test::Builder' ) ) {
        return 1 if length value_under( $notes, 'TODO' ) || value_under( $notes, 'todo', 0 );
        $hub = value_under( $notes, 'parent' );
    }
    return 0;
}

# Tests of testing tools make assertions fail on purpose, and capture the outcome.
sub _is_captured {
    my ($hub) = @_;
    my $output = value_under( $hub, '_formatter', 'handles', 0 );
    return 1 if ref $output && ref tie_of($output) eq 'Test::Builder::Tester::Tie';
    for ( my $index = 0 ; my $frame = frame($index) ; $index++ ) {
        return 1 if $frame->{sub} eq 'Test2::API::intercept' || $frame->{sub} eq 'Test2::API::_intercept';
    }
    return 0;
}

# Each event is looked at once, in the process and thread that made it.
sub _is_new_failure {
    my ( $hub, $event ) = @_;
    return 0 if !_is_failure($event);
    my $is_sent_on =
      value_under( $hub, 'ipc' ) && grep { value_under( $hub, $_ ) != value_under( $event, 'trace', $_ ) } qw(pid tid);
    return 0 if $is_sent_on xor frame(0)->{sub} eq 'Test2::Hub::send';

    # A subtest that fails for an assertion in it has stopped there.
    return 0 if grep { _is_failure($_) } @{ value_under( $event, 'subevents' ) // [] };
    return !_is_in_todo($hub) && !_is_captured($hub);
}

# Those between the hub and the user's code. A test that has been installed is all library.
sub _library_frames {
    my ($event) = @_;
    my @frames;
    while ( my $frame = frame( scalar @frames ) ) {
        my $is_tool = $frame->{package} =~ /\ATest(?:2::(?:API|Hub|Tools::(?:Basic|Compare))|::Builder|::More)\b/;
        return @frames if !$is_tool && !is_library( $frame->{file} );
        push @frames, $frame;
    }
    return @frames[ 0 .. _reported_frame($event) - 1 ];
}

# The frame that the test's output names, which is further out if a helper has raised $Test::Builder::Level.
sub _reported_frame {
    my ($event) = @_;
    my ( $file, $line ) = map { value_under( $event, 'trace', 'frame', $_ ) } 1, 2;
    for ( my $index = 0 ; my $frame = frame($index) ; $index++ ) {
        return $index if $frame->{file} eq $file && $frame->{line} == $line;
    }
    return 0;
}

# Whether a frame is of a subtest that fails for an exception, at which there has been a stop.
sub _has_died_at_stop {
    my ($frame) = @_;
    return 0 if $frame->{sub} ne 'Test::Builder::subtest' && $frame->{sub} ne 'Test2::API::run_subtest';
    return has_escaped( ${ variable_in( $frame, '$err' ) // return 0 } );
}

sub _is_for {
    my ( $breakpoint, $name ) = @_;
    my $filter = $breakpoint->{rule}{site}{name};
    return passes_filter( $filter =~ m{\A/|\A\z} ? $filter : "/$filter/", $name );
}

# The stop is made in the test's own statement, so that conditions, typed Perl and steps start from there.
sub _on_event {
    my ($stop) = @_;
    my ( $hub, $event ) = map { ${ variable_in( frame(0), $_ ) // return } } qw($self $e);
    return if !_is_new_failure( $hub, $event );
    my $name    = value_under( $event, 'name' ) // value_under( $event, 'assert', 'details' );
    my @rules   = grep { _is_for( $_, "$name" ) } breakpoints_of('FAIL') or return;
    my @library = _library_frames($event);
    return if grep { _has_died_at_stop($_) } @library;
    hide_frames( scalar @library );
    my ( $problem, @ids ) = hit_breakpoints(@rules);
    return hide_frames(0) if !@ids;
    my $reported = _reported_frame($event);
    my %failure  = (
        name        => length $name                           ? readable("$name") : undef,
        frame       => is_library( frame($reported)->{file} ) ? 0                 : $reported,
        differences => [],
    );
    hide_frames(0);
    %failure = ( %failure, comparison_in( map { frame($_) } 0 .. $#library ) );
    hide_frames( scalar @library );
    $visit->{is_statement} = !@library;
    @{$stop}{qw(reason note failure)} = ( 'FAIL', $problem, \%failure );
    push @{ $stop->{breakpoints} }, @ids;
    return;
}

# Test2 writes a page of warnings for each assertion or subtest that an exit interrupts, unless it has been told that
# the run was given up, as it is by a bail-out.
sub abandon_tests {
    return if !code_named('Test2::API::Context::release');
    my ( $contexts, $stack ) = map { ( code_named("Test2::API::$_") // return )->() } qw(_contexts_ref test2_stack);
    my @open = grep { defined } values %{$contexts};
    return if !@open && @{$stack} < 2;
    ${ $_->{_aborted} // next }++ for @open;
    $_->{no_ending} = 1 for @{$stack};
    splice @{$stack}, 1;
    return;
}

on_event_breakpoints_changed( \&watch_assertions );

1;
