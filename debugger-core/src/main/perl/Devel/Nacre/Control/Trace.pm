package Devel::Nacre::Control::Trace;

# Reports statements and calls while the program runs on.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts  are_contexts_known oldcop_at
  Internals::Visit     $is_stopped $nesting
  Transport::Requests  catch_up report
  Transport::Target    %setting
  Inspect::Arguments   argument_json arguments_of
  Inspect::FrameCode   statement_of
  Inspect::Frames      activation_of frame
  Inspect::Locations   location_of
  Inspect::Referents   release_shown
  Inspect::Sources     is_typed shown_name text_of
  Inspect::Text        readable
  Control::Calls       follow_call is_call_beginning
  Control::Console     flush_output
);

my $VALUES_SHOWN    = 100;
my $STATEMENTS_KEPT = 100_000;
my ( $deepest, %is_known, %is_plain );

sub _depth {
    my ( $index, $depth ) = ( 0, 0 );
    while ( my $frame = frame( $index++ ) ) {
        $depth++ if $frame->{kind} eq 'SUB';
    }
    return $depth;
}

sub configure_trace {
    $DB::trace = $setting{TRACE} ? 1 : 0;
    $deepest   = $setting{TRACE_DEPTH} && $setting{TRACE_DEPTH} + ( $is_stopped ? _depth() : 0 );
    return;
}

sub trace_statement {
    return if $deepest && _depth() > $deepest;
    my $frame = frame(0);
    return if is_typed( $frame->{file} );
    my $location = location_of( $frame, 1 );
    flush_output();
    report(
        Traced => { location => $location, text => readable( q{} . text_of( $frame->{file} )->[ $location->{line} ] ) }
    );

    # Nacre reads the source of a file that is new to it, and should not have to interrupt for that.
    %is_known = () if keys %is_known > 10_000;
    catch_up()     if !$is_known{ $frame->{file} }++;
    return;
}

sub _report {
    my ( $call, $entering, @references ) = @_;
    flush_output();
    report(
        Called => {
            call => {
                %{$call},
                entering => $entering,
                values   => [ map { \argument_json($_) } @references ]
            }
        }
    );
    release_shown() if !$nesting;
    return;
}

# Reports a call as its first statement is reached, and has its return reported.
sub trace_call {
    my $frame = activation_of( frame(0) );
    return if $frame->{kind} ne 'SUB' || !is_call_beginning();
    my $from = frame( $frame->{index} + 1 );
    my %call = (
        context => $frame->{context},
        sub     => location_of($frame)->{sub},
        file    => shown_name( $from->{file} ),
        line    => $from->{line},
        depth   => _depth()
    );
    my ( undef, @arguments ) = arguments_of( $frame, $VALUES_SHOWN );
    _report( \%call, 1, @arguments );
    return follow_call( trace => sub { _report( \%call, 0, splice @_, 0, $VALUES_SHOWN ) } );
}

# Called by DB::DB. True for a statement that is known neither to begin a call nor to end one.
sub is_untraced {
    return 1 if !are_contexts_known();
    my $statement = oldcop_at(1);
    return $is_plain{$statement} == B::COP::cop_seq( \$statement );
}

sub note_traced_statement {
    my $statement = statement_of( frame(0) ) or return;
    %is_plain                          = ()                if keys %is_plain > $STATEMENTS_KEPT;
    $is_plain{ $statement->{address} } = $statement->{seq} if !$statement->{is_entry} && !$statement->{is_exit};
    return;
}

1;
