package Devel::Nacre::Trace;

# Reports statements and calls while the program runs on.

use v5.26;
use Devel::Nacre::Inert qw(
  State::%now State::%setting Requests::report Requests::catch_up Frames::frame Frames::location_of Hooks::inside
  Sources::lines_of Sources::readable Sources::shown Stashes::label_of Values::scalar_json Handles::release
  Stop::flush_output
);

my $VALUES_SHOWN = 100;
my ( $deepest, %is_known );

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
    flush_output();
    report(
        Traced => {
            location => location_of( $frame, 1 ),
            text     => readable( q{} . ( lines_of( $frame->{file} ) // [] )->[ $frame->{line} ] )
        }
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
    return release();
}

# Returns what "leaving" takes.
sub entering {
    my ( $sub, $wants ) = @_;

    # Perl sends even the agent's own tie methods through DB::sub.
    return if !ref $sub && rindex( $sub, 'Devel::Nacre::', 0 ) == 0;
    my %call = ( context => $wants ? 'LIST' : defined $wants ? 'SCALAR' : 'VOID' );
    inside(
        sub {
            my $frame = frame(0);
            @call{qw(sub file line depth)} = (
                ref $sub ? label_of( B::svref_2object($sub) ) : $sub,
                shown( $frame->{file} ),
                $frame->{line}, _depth() + 1
            );
            my ( undef, @addresses ) =
              Devel::Nacre::Memory::passed( Devel::Nacre::Calls::wrapper_pad(0)->{args}, $VALUES_SHOWN );
            _report( \%call, 1, map { Devel::Nacre::Frames::argument_at($_) } @addresses );
        }
    );
    return \%call;
}

sub leaving {
    my ( $call, $values ) = @_;
    return inside(
        sub {
            _report( $call, 0,
                \( @{$values}[ 0 .. ( @{$values} > $VALUES_SHOWN ? $VALUES_SHOWN : @{$values} ) - 1 ] ) );
        }
    );
}

1;
