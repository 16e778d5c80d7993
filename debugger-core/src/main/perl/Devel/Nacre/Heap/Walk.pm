package Devel::Nacre::Heap::Walk;

# Walks the heap and sends Nacre its graph, as numbers. Nacre analyses that, and then asks for
# the names of the few things that it will show.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Layout    %is_known
  Internals::Memory    reference_to
  Internals::Native    blessed gettimeofday reftype
  Internals::Visit     $visit
  Transport::Link      notify
  Transport::Requests  fail fail_if_paused register send_part
  Inspect::Referents   agent_references referent_at
  Inspect::Symbols     is_own_package
  Inspect::Values      referent_json
  Heap::BlessLog       blessing_at each_tracked histories_of is_tracking tracked_objects
  Heap::ObjectNumbers  all_numbered number_of
  Heap::Roots          all_roots
  Heap::Links          links_from
  Heap::Graph          add_nodes nodes_in with_graph write_nodes write_site
);

my $OBJECTS_BETWEEN_CHECKS  = 0x3fff;
my $SECONDS_BETWEEN_REPORTS = 2;
my $PARTIAL_OBJECTS         = 300;
my $PARTIAL_NODES           = 10_000;

my ( $walks, $next_report );

sub _report_progress {
    my ($count) = @_;
    fail_if_paused();
    my $time = gettimeofday();
    return if $time < $next_report;
    $next_report = $time + $SECONDS_BETWEEN_REPORTS;
    return notify( Walking => { values => $count } );
}

# A scalar that refers to nothing matters only if something else refers to it, or for the size of its string.
sub _matters {
    my ( $variable, $is_sized ) = @_;
    return 1 if reftype($variable) ne 'SCALAR';
    my $sv = B::svref_2object($variable);
    return 0 if ref $sv eq 'B::SPECIAL';
    return $sv->FLAGS & ( B::SVs_GMG | B::SVs_OBJECT ) || $sv->REFCNT > 2 || $is_sized && $sv->isa('B::PV') && $sv->LEN;
}

# In memory or swapped out. Only Linux tells.
sub _process_bytes {
    sysopen my $file, '/proc/self/status', 0 or return 0;
    binmode $file;
    sysread $file, my $status, 8192;
    my $kilobytes = 0;
    $kilobytes += $_ for $status =~ /^Vm(?:RSS|Swap):\s*(\d+)/mg;
    return 1024 * $kilobytes;
}

sub _root_record {
    my ( $name, $frame, $is_perl ) = @_;
    return { name => $name, frame => $frame, perl => $is_perl };
}

# Adds the roots, and returns them with the addresses of the closures. The roots are held until the walk ends.
sub _add_roots {
    my ($summary) = @_;
    my ( $own, $library, $closures ) = all_roots();
    my ( @roots, %argument_at );
    for my $candidates ( $own, $library ) {
        $summary->{ownRoots} = @roots;
        for my $root ( grep { _matters( $_->[0], $summary->{sized} ) } splice @{$candidates} ) {
            my ( $address, $is_argument ) = ( 0 + $root->[0], scalar $root->[1] =~ /\A\$_(?!\w)/ );
            if ( add_nodes($address) ) {
                $argument_at{$address} = @roots if $is_argument;
                push @roots, $root;
            }
            elsif ( !$is_argument && defined( my $index = delete $argument_at{$address} ) ) {
                $summary->{aliased}{$index} = _root_record( @{$root}[ 1 .. 3 ] );
                $roots[$index][4] = $root->[4];
            }
        }
    }
    $summary->{roots}     = @roots;
    $summary->{callRoots} = [ grep { $roots[$_][4] } 0 .. $#roots ];
    return ( \@roots, $closures );
}

sub _add_tracked {
    my ($summary) = @_;
    my ( $count, %number );
    each_tracked(
        sub {
            my ( $address, $site, $entry ) = @_;
            add_nodes($address);
            write_site( $address, $number{$site} //= push( @{ $summary->{sites} }, blessing_at($entry) ) - 1 )
              if $summary->{sized};
            return ++$count & $OBJECTS_BETWEEN_CHECKS ? () : _report_progress(0);
        }
    );
    return;
}

sub _latest_objects {
    my %is_own;
    my @objects = grep { defined blessed $_ } all_numbered(), reverse tracked_objects($PARTIAL_OBJECTS);
    @objects = grep { $is_own{ ref $_ } //= is_own_package( ref $_ ) } @objects;
    return map { 0 + $_ } @objects > $PARTIAL_OBJECTS ? @objects[ 0 .. $PARTIAL_OBJECTS - 1 ] : @objects;
}

# Gives a sub each chunk that Graph writes. Returns the other fields of HeapQuery.Walked, and the roots as
# lists of the fields of HeapQuery.Root. It needs no link. The options are
#   sized      whether to measure
#   partial    whether to start from the user's latest objects and not from the roots, and soon give up
#   also       the address of a value that has been shown, to start from besides
#   most       how many nodes to write at most
#   skip       addresses of values to take for empty
sub walk_heap {
    my ( $given, $take ) = @_;
    my %option = ( %{$given}, sized => $given->{sized} && $is_known{sizes} );
    $option{most} = $PARTIAL_NODES if $option{partial};
    $next_report = gettimeofday() + $SECONDS_BETWEEN_REPORTS;
    my %summary =
      ( sized => $option{sized} || 0, tracking => is_tracking(), sites => [], callRoots => [], aliased => {} );
    $summary{resident} = _process_bytes() if $option{sized};
    my $roots = with_graph(
        \%option,
        sub { $take->( $_[0] ); _report_progress( $_[1] ) },
        sub {
            my ( $held, $closures ) = $option{partial} ? [] : _add_roots( \%summary );
            if ( $option{partial} ) {
                add_nodes( _latest_objects() );
            }
            else {
                _add_tracked( \%summary );
                add_nodes( map { 0 + $_ } grep { defined blessed $_ } all_numbered() );
                add_nodes( unpack 'J*', shift @{$closures} ) while @{$closures};
                add_nodes( $option{also} ) if $option{also} && referent_at( $option{also} );
            }
            my $agent_holds = agent_references();
            %summary = ( %summary, write_nodes() );
            $summary{heldByAgent} = [ map { ($_) x $agent_holds->{$_} } keys %{$agent_holds} ];
            shift @{$_} for @{$held};
            return $held;
        }
    );
    return ( \%summary, $roots );
}

sub addresses_of_chunk {
    my ($chunk) = @_;
    return nodes_in($chunk);
}

# The addresses in a walk are good for as long as none of the program's code has run.
sub _walk {
    my ($request) = @_;
    return { id => $request->{known} } if $visit->{cache}{walks}{ $request->{known} };
    my ( $summary, $roots ) = walk_heap( $request, \&send_part );

    # The process keeps what a walk has used. Left out of this measure, that would be growth at the next.
    $summary->{resident}                     = _process_bytes() if $summary->{sized};
    $summary->{id}                           = "$$ " . ++$walks;
    $visit->{cache}{walks}{ $summary->{id} } = $roots;
    return $summary;
}

sub _roots_of {
    my ($request) = @_;
    return $visit->{cache}{walks}{ $request->{walk} }
      // fail( NOT_FOUND => 'The program has changed its data since. Ask again.' );
}

sub _links {
    my ($request) = @_;
    _roots_of($request);
    my @found;
    for my $hop ( @{ $request->{hops} } ) {
        for my $link ( links_from( $hop->{from}, { map { $_ => 1 } @{ $hop->{to} } } ) ) {
            my %edge = ( from => $hop->{from} );
            @edge{qw(role name to weak variable)} = @{$link};
            push @found, \%edge;
        }
    }
    return \@found;
}

sub _roots {
    my ($request) = @_;
    my $roots = _roots_of($request);
    return [ map { _root_record( @{$_} ) } @{$roots}[ @{ $request->{indexes} } ] ];
}

# As nacre.protocol.heap.Instance.
sub instances {
    my (@objects) = @_;
    my $histories = histories_of(@objects);
    return
      map { +{ referent => \referent_json($_), number => number_of($_), blessings => $histories->{ 0 + $_ } } }
      @objects;
}

sub _instances {
    my ($request) = @_;
    _roots_of($request);
    return [ instances( map { reference_to($_) } @{ $request->{addresses} } ) ];
}

register( Walk => \&_walk, Links => \&_links, Roots => \&_roots, Instances => \&_instances );

1;
