package Devel::Nacre::Rewind::TailCall;

# Has a call that is being retried run the sub that a reload has put in its place. Its copy waits before the old
# sub's first statement, so that has to become "goto &new". DB::DB cannot leave the program's sub, but it can be
# made to return to other ops.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts  $POINTER is_multicall
  Internals::Memory    object_at reference_to word_at
  Internals::Syscalls  close_all sys
  Transport::Link      notify
  Inspect::Frames      frame
  Inspect::Lexicals    args_seen_by
  Reload::Replace      replacement_of
);

# Its ops use no pad, and so can run as those of any sub.
sub _goto_last_argument { goto +pop }    ## no critic (RequireFinalReturn)

# Returns whether the statement that was about to run has been left out.
sub go_to_replacement {
    my $frame = frame(0);
    my ( $call, $hook ) = @{$frame}{qw(call inner)};
    my $new = replacement_of( reference_to( $call->{cv} ) ) or return 0;
    if ( !_can_goto( $call, $hook ) || !_set_retop( $hook, B::svref_2object( \&_goto_last_argument )->START->next ) ) {
        notify( Logged => { text => q{This call has to go on with its old source. Retry its caller's call.} } );
        return 0;
    }
    push @{ args_seen_by($frame) }, $new;
    return 1;
}

# Not from a sub that is run as a block, nor from one that has begun by entering an eval or taking its $self.
sub _can_goto {
    my ( $call, $hook ) = @_;
    return
         !is_multicall($call)
      && $hook->{info} == $call->{info}
      && $hook->{index} == $call->{index} + 1
      && ${ object_at( $call->{cv}, 'B::CV' )->START } == $hook->{oldcop};
}

# Perl has no way to write to an address, but the kernel will read into one.
sub _set_retop {
    my ( $context, $op )   = @_;
    my ( $bytes,   $word ) = ( $context->{bytes}, pack $POINTER, ${$op} );
    my $offset = index $bytes, pack $POINTER, $context->{retop};
    return 0 if $offset < 0 || sys( pipe2 => my $pair = "\0" x 8, 0 ) < 0;
    my ( $reader, $writer ) = unpack 'i i', $pair;
    sys( write => $writer, $word, length $word );
    my $address = word_at( $context->{info}, 1 ) + $context->{index} * length($bytes) + $offset;
    my $count   = sys( read => $reader, $address, length $word );
    close_all( $reader, $writer );
    return $count == length $word;
}

1;
