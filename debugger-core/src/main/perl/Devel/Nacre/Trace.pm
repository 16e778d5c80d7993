package Devel::Nacre::Trace;

# Reports statements and calls while the program runs on.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now State::%setting Requests::report Requests::catch_up Frames::frame Frames::location_of
  Frames::activation_of Arguments::arguments_of Running::statement_of Sources::text_of Sources::readable Sources::shown
  Values::scalar_json Handles::release Stop::flush_output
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

sub configure {
    $DB::trace = $setting{TRACE} ? 1 : 0;
    $deepest   = $setting{TRACE_DEPTH} && $setting{TRACE_DEPTH} + ( $now{stopped} ? _depth() : 0 );
    return;
}

sub statement {
    return if $deepest && _depth() > $deepest;
    my $frame = frame(0);
    return if Devel::Nacre::Compile::is_typed( $frame->{file} );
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
                values   => [ map { \( ref() ? scalar_json($_) : $_ // '{"kind":"UNDEF"}' ) } @references ]
            }
        }
    );
    release() if !$now{nesting};
    return;
}

# Reports a call as its first statement is reached, and has its return reported.
sub call {
    my $frame = activation_of( frame(0) );
    return if $frame->{kind} ne 'SUB' || !Devel::Nacre::Calls::is_beginning();
    my $from = frame( $frame->{index} + 1 );
    my %call = (
        context => $frame->{context},
        sub     => location_of($frame)->{sub},
        file    => shown( $from->{file} ),
        line    => $from->{line},
        depth   => _depth()
    );
    my ( undef, @arguments ) = arguments_of( $frame, $VALUES_SHOWN );
    _report( \%call, 1, @arguments );
    return Devel::Nacre::Calls::follow( trace => sub { _report( \%call, 0, splice @_, 0, $VALUES_SHOWN ) } );
}

# Called by DB::DB. True for a statement that is known neither to begin a call nor to end one.
sub is_passing {
    return 1 if !Devel::Nacre::Contexts::are_known();
    my $statement = Devel::Nacre::Contexts::oldcop_at(1);
    return $is_plain{$statement} == B::COP::cop_seq( \$statement );
}

sub note_statement {
    my $statement = statement_of( frame(0) ) or return;
    %is_plain                          = ()                if keys %is_plain > $STATEMENTS_KEPT;
    $is_plain{ $statement->{address} } = $statement->{seq} if !$statement->{is_entry} && !$statement->{is_exit};
    return;
}

1;
