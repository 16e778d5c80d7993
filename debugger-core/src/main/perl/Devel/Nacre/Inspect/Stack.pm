package Devel::Nacre::Inspect::Stack;

# Describes the frames of the call stack, with their arguments, for Nacre.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Magic     tie_of
  Internals::Native    blessed
  Internals::Stashes   ancestry
  Transport::Requests  fail_if_paused register
  Inspect::Arguments   argument_json arguments_of
  Inspect::AsyncStacks async_stacks
  Inspect::Frames      frame
  Inspect::Locations   location_of
  Inspect::Sources     is_library
  Inspect::Text        readable
);

my $ARGUMENTS_SHOWN = 100;

sub is_method_call {
    my ( $frame, $first ) = @_;
    return 0 if !ref $first || tie_of($first);
    my $invocant = ${$first};
    my $class    = blessed($invocant)
      // ( !ref $invocant && length $invocant < 256 && $invocant =~ /\A\w+(?:::\w+)*\z/ ? $invocant : return 0 );
    my ($home) = $frame->{sub} =~ /\A(.*)::/s;
    return $class ne 'main' && scalar grep { $_ eq $home } ancestry($class);
}

sub _describe {
    my ($frame) = @_;
    my %shown = ( %{$frame}{qw(index kind context)}, arguments => [], argumentCount => -1 );
    @shown{qw(detail location library)} =
      ( readable( $frame->{detail} ), location_of($frame), is_library( $frame->{file} ) );
    my ( $count, @arguments ) = arguments_of( $frame, $ARGUMENTS_SHOWN ) or return \%shown;
    $shown{argumentCount} = $count;
    $shown{arguments}     = [ map { \argument_json($_) } @arguments ];
    $shown{method}        = is_method_call( $frame, $arguments[0] );
    return \%shown;
}

sub _stack {
    my ($request) = @_;
    my ( $index, @frames ) = $request->{start};
    while ( @frames < $request->{count} && ( my $frame = frame( $index++ ) ) ) {
        push @frames, _describe($frame);
        fail_if_paused() if $index % 500 == 0;
    }
    my $more = @frames == $request->{count} && !!frame($index);
    return { frames => \@frames, more => $more, asyncStacks => [ $more ? () : async_stacks() ] };
}

register( Stack => \&_stack );

1;
