package Devel::Nacre::Control::CallResults;

# What the calls of a stepped statement have returned, as a nacre.protocol.data.CallResults. A step is to stay
# quick, so only a few calls are followed, and only the start of each value is described.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts   is_void
  Internals::Native     weaken
  Internals::Ops        may_return
  Internals::Visit      $nesting
  Transport::Target     %setting
  Inspect::CallTargets  calls_of sites_of target_of
  Inspect::FrameCode    index_for is_at_entry statement_of
  Inspect::Frames       activation_of frame
  Inspect::Locations    location_of
  Control::Callees      stepped_frame
  Control::Calls        follow_call
  Control::Returns      describe_briefly returned_fields
);

my ( $MOST_CALLS, $MOST_FROM_ONE_PLACE ) = ( 20, 5 );

# calls      those that have returned, in that order
# sites      the statement's calls that may return something
# followed   how many calls have been followed, and in "from" how many from each place
# partial    whether some were passed over
my $results;

# Begins at the statement that is about to run. Returns whether there may be calls to look out for.
sub collect_results {

    # The stop at which Perl was typed holds all that is described.
    return 0 if !$setting{CALL_RESULTS} || $nesting;
    my $statement  = statement_of( frame(0) ) or return 0;
    my $activation = activation_of( frame(0) );
    my $is_last    = $activation->{kind} eq 'SUB' && may_return( $statement, index_for( frame(0) ) );
    $results = { calls => [], sites => [ grep { !$_->{is_void} } calls_of( frame(0) ) ] };
    _follow( $activation, location_of($activation)->{sub} ) if $is_last && !is_void( $activation->{call} );
    return $is_last || scalar @{ $results->{sites} };
}

sub _follow {
    my ( $activation, $name ) = @_;
    my %call = ( sub => $name, context => $activation->{context}, known => 1 );
    weaken( my $mine = $results );
    return follow_call( results => sub { push @{ $mine->{calls} }, [ \%call, describe_briefly(@_) ] if $mine } );
}

# A wrapper, an AUTOLOAD or an imported alias goes by the name that it was called by.
sub _name_for {
    my ( $callee, $site ) = @_;
    my $name    = location_of($callee)->{sub};
    my $written = $site && $site->{kind} =~ /\A(?:METHOD|FUNCTION)\z/ && $site->{name} =~ s/.*:://sr;
    return !$written || $name =~ /(?:\A|::)\Q$written\E\z/ ? $name : $site->{name};
}

# Takes what Callees::direct_callee gave. Returns whether more calls may follow that return something.
sub note_callee {
    my ($callee) = @_;
    return !!$results if !$results || !$callee || !is_at_entry();
    my ( $call, @calls ) = ( $callee->{call}, calls_of( frame( $callee->{index} + 1 ) ) );
    my ($site) = sites_of( $callee, @calls );

    # Perl itself calls an overloaded operator or a destructor.
    return 1                                                  if !$site && !$call->{retop};
    return !$site || $site != $calls[-1] || $site->{is_inner} if is_void($call);
    if ( ++$results->{from}{ $call->{retop} } > $MOST_FROM_ONE_PLACE || ++$results->{followed} > $MOST_CALLS ) {
        $results->{partial} = 1;
        return $results->{followed} <= $MOST_CALLS;
    }
    _follow( $callee, _name_for( $callee, $site ) );
    return 1;
}

# For when looking out for every call has cost too much. The first time, it gives the subs that are still to be called.
sub awaited_subs {
    return if !$results;
    $results->{partial} ||= $results->{followed} > @{ $results->{calls} };
    my $frame = stepped_frame();
    my @calls = grep { !$results->{from}{ $_->{retop} } } @{ $results->{sites} };
    my @subs  = !$frame || $results->{was_costly}++ ? () : map { target_of( $_, $frame ) } @calls;
    $results->{partial} ||= @subs < @calls;
    return @subs;
}

sub forget_results {
    undef $results;
    return;
}

# Nothing when there is nothing to tell.
sub take_results {
    my $taken = $results or return;
    undef $results;
    my $number = 0;
    my @calls  = map { +{ %{ $_->[0] }, returned_fields( $_->[1], ++$number ) } } @{ $taken->{calls} };
    return @calls || $taken->{partial} ? { calls => \@calls, partial => $taken->{partial} } : ();
}

1;
