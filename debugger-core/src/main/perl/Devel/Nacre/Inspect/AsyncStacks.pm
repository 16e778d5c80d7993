package Devel::Nacre::Inspect::AsyncStacks;

# Keeps the frames that scheduled each callback, and gives those of the callback that is running.
#
# A chain is a string of links, the latest first. A link names the first so many frames of a stack that is
# kept here: those from a scheduling call out to the callback that made it, whose own chain follows.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts  $POINTER
  Internals::Native    weaken
  Inspect::Frames      frame
  Inspect::Locations   location_of
  Inspect::Sources     is_library
  Inspect::Text        readable
);

my $LINK        = 'N n';
my $LINK_LENGTH = length pack $LINK, 0, 0;
my $LONGEST     = 12 * $LINK_LENGTH;
my $FEWEST_KEPT = 1000;

# By a callback's packed address: a weak reference to it, its chain, and whether it has had another chain.
my %scheduled;

my ( %stack_numbered, %number_of, $last_number );
my $most_kept = $FEWEST_KEPT;

# Whether a frame may be that of a callback which an event loop has called, from Perl or from C.
sub may_be_callback {
    my ($frame) = @_;
    return 0 if $frame->{kind} ne 'SUB' || !$frame->{call};
    return !$frame->{call}{retop}       || is_library( frame( $frame->{index} + 1 )->{file} );
}

# Keeps some frames, and returns a link for each number of them. One with no frame of the user's is empty.
sub links_to {
    my ( $kind, @frames ) = @_;
    my @shown  = map { _describe($_) } @frames;
    my $text   = join "\0", $kind, map { @{ $_->{location} }{qw(file line sub)} } @shown;
    my $number = $number_of{$text} //= ++$last_number;
    $stack_numbered{$number} //= { kind => $kind, frames => \@shown };
    my ($first_own) = grep { !$shown[$_]{library} } 1 .. $#shown;
    return map { $first_own && $_ > $first_own ? pack $LINK, $number, $_ : q{} } 0 .. @shown;
}

sub _describe {
    my ($frame) = @_;
    return {
        %{$frame}{qw(kind context)},
        index         => -1,
        detail        => readable( $frame->{detail} ),
        location      => location_of($frame),
        library       => is_library( $frame->{file} ),
        arguments     => [],
        argumentCount => -1,
    };
}

# Takes a stack, the bytes of its contexts, and the callbacks that it is scheduling. The stack is a hash of
#   subs       a template that takes the subs that may be callbacks out of the contexts, innermost first
#   links      for each of those, the link that ends with it; and last, the link with all the frames
#   is_await   an async sub is the same callback at each await, and only the first has its callers on the stack
sub note_scheduled {    ## no critic (RequireArgUnpacking)
    my $stack = shift;
    my ( $index, $running ) = 0;
    ( $running = $scheduled{$_} ) && $running->[0] ? last : $index++ for unpack $stack->{subs}, shift;
    my $chain = $running && $running->[0] && $running->[1];

    # A timer that keeps setting itself has its link once.
    $chain = substr $stack->{links}[$index] . $chain, 0, $LONGEST if rindex $chain, $stack->{links}[$index], 0;
    for my $callback (@_) {
        my $entry = $scheduled{ pack $POINTER, $callback } //= [];
        next if $entry->[0] && $stack->{is_await};
        $entry->[2] = $entry->[0] && ( $entry->[2] || $entry->[1] ne $chain );
        $entry->[1] = $chain;
        weaken( $entry->[0] = $callback );
    }
    return if keys %scheduled < $most_kept;
    delete @scheduled{ grep { !$scheduled{$_}[0] } keys %scheduled };
    $most_kept = $FEWEST_KEPT + 2 * keys %scheduled;
    return;
}

sub forget_async_stacks {
    %scheduled = %stack_numbered = %number_of = ();
    return;
}

# What led to the innermost callback, as a list of nacre.protocol.data.AsyncStack.
sub async_stacks {
    return if !%scheduled;
    my ( @running, $entry );
    while ( my $frame = frame( scalar @running ) ) {
        push @running, $frame;
        my $found = !$entry && may_be_callback($frame) && $scheduled{ pack $POINTER, $frame->{call}{cv} };
        $entry = $found if $found && $found->[0];
    }
    return if !$entry;
    my @stacks = map { _stack_of($_) } unpack "(a$LINK_LENGTH)*", $entry->[1] or return;
    pop @stacks                        if _is_still_running( $stacks[-1], \@running );
    $stacks[0]{repeated} = $entry->[2] if @stacks;
    return @stacks;
}

sub _stack_of {
    my ( $number, $count ) = unpack $LINK, shift;
    my $stack = $stack_numbered{$number} or return;
    return { kind => $stack->{kind}, frames => [ @{ $stack->{frames} }[ 0 .. $count - 1 ] ] };
}

# Whether the call that scheduled the callback is on the real stack, where it can be seen already.
sub _is_still_running {
    my ( $stack, $running ) = @_;
    my @then = map { $_->{location} } @{ $stack->{frames} };
    return 0 if @then > @{$running};
    my @now = map { location_of($_) } @{$running}[ -@then .. -1 ];
    return $then[0]{sub} eq $now[0]{sub}
      && !grep { $then[$_]{file} ne $now[$_]{file} || $then[$_]{line} != $now[$_]{line} } 1 .. $#then;
}

1;
