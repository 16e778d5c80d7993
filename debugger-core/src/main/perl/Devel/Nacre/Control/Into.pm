package Devel::Nacre::Control::Into;

# Recognises the call that a step is to enter. Until then the step passes over the statement as any other does.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory     reference_to
  Internals::Native     weaken
  Inspect::CallTargets  body_kind calls_of possible_targets sites_of target_of
  Inspect::FrameCode    is_at_entry
  Inspect::Frames       activation_of frame
  Inspect::Modifiers    layers_of overriding_body
  Control::Callees      is_stepped_frame stepped_frame wait_only_at
  Control::Calls        follow_call
);

# calls, chosen   all of the statement's, and those of which the first to be reached is entered
# bodies          what is known of the sub that each chosen one runs, by the address of its op
# name            what to call them
# part            the address of the sub that a wrapper will run first
# note            what to say at the stop
my $into;

sub is_seeking_call { return !!$into }

# Takes the calls' numbers, which count from 1.
sub seek_calls {
    my @numbers = @_;
    my @calls   = calls_of( frame(0) );
    my @chosen  = map { $_ > 0 && $calls[ $_ - 1 ] || () } @numbers or return;
    $into = { calls => \@calls, chosen => \@chosen, name => $chosen[0]{name} || 'that sub' };
    $into->{bodies}{ ${ $_->{op} } } = body_kind( target_of( $_, frame(0) ) ) for @chosen;
    return;
}

# Ends the search, and says why no call was entered.
sub stop_seeking {
    my $missed = $into or return;
    undef $into;
    my %is   = map { $_ => 1 } values %{ $missed->{bodies} };
    my $name = $missed->{name};
    return
        keys %is > 1 || $is{UNKNOWN} ? "Nothing of $name ran in Perl: it was not called, or is written in C (XS)."
      : $is{XS}                      ? "$name is written in C (XS), so it has no statement to stop at."
      : $is{EMPTY}                   ? "$name has no statement to stop at."
      :                                "The statement did not reach its call of $name.";
}

# The subs that the chosen calls may run. Nothing if one of them may run any.
sub sought_subs {
    my $frame = stepped_frame() or return;
    my @lists = map { [ possible_targets( $_, $frame ) ] } @{ $into->{chosen} };
    return grep( { !@{$_} } @lists ) ? () : map { @{$_} } @lists;
}

sub _first_part {
    my ($sub) = @_;
    my @parts = grep { body_kind($_) eq 'PERL' } map { $_->[1] } layers_of($sub);
    my $part  = $parts[0] // overriding_body($sub);
    return $part ? _first_part($part) : $sub;
}

# The class of an object in the middle of a chain is known only when the call before it returns.
sub _learn_invocant {
    my ($site) = @_;
    my ($next) = grep { $_->{kind} eq 'METHOD' && ${ $_->{operands}[0] } == ${ $site->{op} } } @{ $into->{chosen} };
    return if !$next || $next->{name} =~ /::/;
    weaken( my $mine = $into );
    return follow_call(
        into => sub {
            my ($invocant) = @_;
            $mine->{bodies}{ ${ $next->{op} } } = body_kind( target_of( $next, undef, $invocant ) )
              if $mine && $invocant;
        }
    );
}

# Whether the statement that is about to run is where the search ends. It takes what Callees::direct_callee gave.
# The second value is a remark for the user.
sub has_entered_call {
    my ($callee) = @_;
    if ( my $part = $into->{part} ) {
        return if ( activation_of( frame(0) )->{call} // {} )->{cv} != $part;
    }
    else {
        return if !$callee || !is_at_entry() || !is_stepped_frame( frame( $callee->{index} + 1 ) );
        my @sites     = sites_of( $callee, @{ $into->{calls} } ) or return;
        my %is_chosen = map  { $_ => 1 } @{ $into->{chosen} };
        my $chosen    = grep { $is_chosen{$_} } @sites or return _learn_invocant(@sites);
        $into->{note} = 'This may be the call in another branch of the statement.' if $chosen < @sites;

        # Moo compiles a method when it is first called, and then goes to it.
        return if frame(0)->{package} eq 'Sub::Defer';
        my $sub  = reference_to( $callee->{call}{cv} );
        my $part = _first_part($sub);
        if ( $part != $sub ) {
            $into->{part} = 0 + $part;
            return wait_only_at($part);
        }
    }
    my $note = $into->{note};
    undef $into;
    return ( 1, $note );
}

1;
