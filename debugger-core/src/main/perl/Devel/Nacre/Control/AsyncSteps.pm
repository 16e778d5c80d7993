package Devel::Nacre::Control::AsyncSteps;

# Follows one statement of an async sub, which an await may take off the stack and put back anywhere.
# The temporary that is left in it goes along, and so tells this call from the others of the same sub.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts   copy_outside outer_call
  Internals::Memory     object_at
  Inspect::FrameCode    code_of is_at_entry
  Inspect::Frames       activation_of frame
  Control::Temporaries  is_temporary_waiting leave_temporary
);

# Begins at the statement that is about to run. The listener hears when that is done, in the middle of the
# program, and is given the contexts that the step may go on in: with the sub's own, or those outside it.
sub begin_await {
    my ( $is_leaving, $listener ) = @_;
    my $awaited = { root => ${ code_of( activation_of( frame(0) ) )->{root} } };
    $awaited->{temporary} = leave_temporary(
        sub {
            my $inner = $_[0]{hook};
            my $call  = outer_call( $inner, 1 );
            $call = outer_call( $call, 1 ) while $call && $call->{type} ne 'SUB';
            $awaited->{call} = $call if $call && ${ object_at( $call->{cv}, 'B::CV' )->ROOT } == $awaited->{root};
            $listener->( copy_outside( $is_leaving && $awaited->{call} || $inner ) );
        }
    );
    return $awaited;
}

sub is_await_pending {
    my ($awaited) = @_;
    return !!$awaited->{temporary}{address};
}

# Whether the statement that is about to run is of the same call.
sub is_in_awaited_call {
    my ($awaited)  = @_;
    my $activation = activation_of( frame(0) );
    my $root       = code_of($activation)->{root};
    return 0 if !$root || ${$root} != $awaited->{root} || is_at_entry();
    return is_temporary_waiting( $awaited->{temporary}, $activation->{call} ) if is_await_pending($awaited);
    return $awaited->{call} && $awaited->{call}{bytes} eq $activation->{call}{bytes};
}

1;
