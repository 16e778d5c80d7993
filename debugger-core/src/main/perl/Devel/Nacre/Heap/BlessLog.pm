package Devel::Nacre::Heap::BlessLog;

# Where each object was blessed. Blessing writes the log, and this reads and trims it.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Native    blessed weaken
  Internals::WeakRefs  array_object_at
  Inspect::Sources     shown_name
);

# Pairs of a site and an object, oldest first. A site is an origin's base plus a line. That may be followed
# by the class that the object had before, and the library that blessed it for that line. An object is a
# weak reference, but an array is an address (see WeakRefs), which a later array may have too.
our @log      = ( 0, undef );
our $sweep_at = 20_000;

my $LINES_IN_FILE = 2**32;
my $SAMPLE        = 16;
my ( @origins, %base_of );

# An origin is a file, and a class that is blessed into there.
sub base_of {
    my ( $file, $class ) = @_;
    return $base_of{$file}{$class} //= $LINES_IN_FILE * push @origins, [ $file, $class ];
}

sub clear_log {
    @log = ( 0, undef );
    return;
}

# The file, line, class, earlier class and library of the entry at an index.
sub _site_at {
    my ($at) = @_;
    my ( $site, $before, $library ) = split /\0/, $log[ $at - 1 ];
    my $index = int( $site / $LINES_IN_FILE );
    my ( $file, $class ) = @{ $origins[ $index - 1 ] };
    return ( $file, $site - $index * $LINES_IN_FILE, $class, $before, $library );
}

# The live objects among those blessed last, or all.
sub tracked_objects {
    my ($most) = @_;
    my $first = $most && @log > 2 * $most ? @log - 2 * $most : 0;
    my @objects;
    for ( my $at = $first + 1 ; $at < @log ; $at += 2 ) {
        push @objects, ref $log[$at] ? $log[$at] : array_object_at( $log[$at] // next ) // next;
    }
    return @objects;
}

# For each of some objects, by address, a list of nacre.protocol.heap.Blessing.
sub histories_of {
    my (@objects) = @_;
    my %object    = map { 0 + $_ => $_ } @objects;
    my %history   = map { $_     => [] } keys %object;
    my %is_unsure;
    for ( my $at = 1 ; $at < @log ; $at += 2 ) {
        my $address = 0 + ( $log[$at] // next );
        my $events  = $history{$address} or next;
        my ( $file, $line, $class, $before, $library ) = _site_at($at);
        next if !ref $log[$at] && !array_object_at($address);
        $is_unsure{$address} = !ref $log[$at];

        # Unless it goes on from the entry before, that was about an earlier array at this address.
        @{$events} = () if $is_unsure{$address} && @{$events} && $events->[-1]{className} ne $before;
        push @{$events},
          { className => $class, file => shown_name($file), line => $line, library => $library || undef };
    }
    for my $address ( grep { $is_unsure{$_} } keys %is_unsure ) {
        $history{$address} = [] if $history{$address}[-1]{className} ne blessed( $object{$address} );
    }
    return \%history;
}

# Judged by a sample of entries. One is stale when its object has gone, or its address comes again.
sub _is_mostly_stale {
    my @sample    = map  { 1 | $_ * @log / $SAMPLE } 0 .. $SAMPLE - 1;
    my @arrays    = grep { $log[$_] && !ref $log[$_] } @sample;
    my $addresses = @arrays && pack 'J*', @log;
    my $size      = length pack 'J', 0;
    my $replaced  = grep { index( $addresses, pack( 'J', $log[$_] ), $size * ( $_ + 1 ) ) >= 0 } @arrays;
    return 2 * ( $replaced + grep { !$log[$_] } @sample ) > $SAMPLE;
}

# Drops the entries of freed objects, and those of arrays from before the latest array at that address was
# first blessed. The last entry is being written.
sub sweep_log {
    if ( _is_mostly_stale() ) {
        my ( @kept, %is_done );
        for ( my $at = $#log - 2 ; $at > 0 ; $at -= 2 ) {
            next if !$log[$at] || !ref $log[$at] && $is_done{ $log[$at] };
            $is_done{ $log[$at] } = !length( ( split /\0/, $log[ $at - 1 ] )[1] ) if !ref $log[$at];
            push @kept, $at;
        }
        @log = ( ( map { @log[ $_ - 1, $_ ] } reverse @kept ), $log[-2], undef );
        ref && weaken($_) for @log;
    }
    $sweep_at = 20_000 + 4 * @log;
    return;
}

# The addresses in a new thread's copy of the log are those of another thread's arrays.
sub CLONE {
    for ( my $at = 1 ; $at < @log ; $at += 2 ) {
        undef $log[$at] if !ref $log[$at];
    }
    return;
}

1;
