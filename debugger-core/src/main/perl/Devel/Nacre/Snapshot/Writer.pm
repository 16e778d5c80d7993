package Devel::Nacre::Snapshot::Writer;

# Writes a snapshot of this visit, as docs/snapshot-format.md describes it. Most lines are the answers
# that Nacre would get to its requests. The most needed come first, in case the room runs out.
#
# Some answers tell of the program's $_ and captures, so no loop here is over $_, and no pattern is matched.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Captures    save_captures
  Internals::Faults      attempt rethrow
  Internals::Stashes     all_stashes ancestry
  Internals::Visit       $visit
  Transport::Forks       thread_id
  Transport::Json        encode_json json_string
  Transport::Requests    answer_to register send_part
  Inspect::Classes       class_facts order_of
  Inspect::Frames        frame
  Inspect::CodeTrees     code_trees
  Inspect::Listings      source_of
  Inspect::Locations     location_of
  Inspect::Referents     agent_references
  Inspect::Sources       all_files is_library shown_name
  Inspect::Text          readable
  Inspect::Values        hiding_environment hold_again scalar_json take_held
  Heap::BlessLog         histories_of tracked_objects
  Heap::Details          operators_of
  Heap::Walk             addresses_of_chunk walk_heap
  Snapshot::Lines        begin_lines end_lines note_left_out put_line room_left
  Snapshot::SavedValues  forget_values note_nodes save_described write_values
);

my $FORMAT_VERSION = 1;

# Perl takes longer to reach each further frame, and the search for aliases is long in each.
my ( $MOST_FRAMES, $FRAMES_WITH_ALIASES ) = ( 1000, 100 );

# The walk of the heap gets one node for so many bytes of room, and takes about a third of those.
my $BYTES_FOR_NODE = 120;

my ( $ROOTS_IN_LINE, $SOURCES_SHARE ) = ( 1000, 0.25 );

# Takes the fields of SaveSnapshot, perhaps with the files that have "changed" since they were compiled, and a sub
# that is given the bytes in pieces. Returns how many parts did not fit.
sub write_snapshot {
    my ( $request, $sink ) = @_;
    save_captures();
    begin_lines( $sink, $request->{mostBytes}, _header() );
    my $heap = _walk( $request->{mostBytes} / $BYTES_FOR_NODE );

    # What the stop has shown is put aside, so that what is held from now on is what the snapshot mentions.
    my @shown = take_held();
    my $done  = eval {
        hiding_environment( sub { _write_all( $request, $heap, \@shown ) } );
        1;
    };
    my $error = $@;
    forget_values();
    hold_again(@shown);
    return $done ? end_lines() : rethrow($error);
}

sub _header {
    return
      sprintf '{"format":"nacre-snapshot","version":%d,"program":%s,"pid":%d,"thread":%d,"perl":"%d.%d.%d","time":%d}',
      $FORMAT_VERSION, json_string( readable($0) ), $$, thread_id(), unpack( 'A x A3 A3', sprintf '%.6f', $] ), time;
}

sub _write_all {
    my ( $request, $heap, $shown ) = @_;
    my @frames = _write_frames($request);
    _write_heap($heap);
    _write_sources(@frames);
    _write_packages();
    my $agents = agent_references();
    for my $reference ( @{$shown} ) { $agents->{ 0 + $reference }++ }
    return write_values( $agents, $heap->{summary}{roots} );
}

sub _put {
    my ( $kind, $name, $data ) = @_;
    my $fitted = defined $data && put_line( $kind, $name, encode_json($data) );
    save_described();
    return $fitted;
}

# A list that is empty needs no line, and one that cannot be made costs only itself.
sub _put_list {
    my ( $kind, $name, @request ) = @_;
    my $list = attempt( \&answer_to, @request ) // return note_left_out(1);
    return @{$list} ? _put( $kind, $name, $list ) : ();
}

sub _write_frames {
    my ($request) = @_;
    my ( $kept, @frames ) = room_left() / 2;
    while ( @frames < $MOST_FRAMES && room_left() > $kept ) {
        my $index   = @frames;
        my ($frame) = @{ answer_to( Stack => { start => $index, count => 1 } )->{frames} } or last;
        _put( frame => $index, $frame ) or last;
        push @frames, $frame;
        my $which = { frame => $index };
        _put( lexicals => $index, scalar attempt( \&answer_to, Lexicals   => $which ) );
        _put( specials => $index, scalar attempt( \&answer_to, Specials   => $which ) );
        _put( running  => $index, scalar attempt( \&answer_to, RunningSub => $which ) );
        _put_list( aliases => $index, Aliases => $which ) if $index < $FRAMES_WITH_ALIASES;
    }
    my %stop = (
        reason   => $request->{reason},
        location => @frames ? location_of( frame(0), 1 ) : { file => readable($0), line => 0, packageName => 'main' },
        phase    => ${^GLOBAL_PHASE},
        thrown   => $request->{thrown} ? \scalar_json( \$visit->{thrown}, 10_000 ) : undef,
        changed  => $request->{changed},
        frames   => scalar @frames,
        deeper   => !!frame( scalar @frames ),
    );
    _put( stop => q{}, \%stop );
    _put_list( locals => q{}, Locals => {} );
    return @frames;
}

# The walk comes before anything else is held. Returns what is still to be written of it. A reference to
# main:: would take it into the agent, and the program's packages are among its roots anyway.
sub _walk {
    my ($most) = @_;
    my $chunks = 0;
    forget_values();
    my ( $summary, $roots ) = walk_heap(
        { sized => 1, most => int $most, skip => [ 0 + \%ENV, 0 + \%main:: ] },
        sub {
            my ($chunk) = @_;
            put_line( graph => $chunks++, q{"} . unpack( 'H*', $chunk ) . q{"} );
            note_nodes( addresses_of_chunk($chunk) );
        }
    );
    note_left_out(1) if $summary->{cut};
    return { summary => $summary, roots => $roots, chunks => $chunks };
}

sub _write_heap {
    my ($heap) = @_;
    _put( heap => q{}, { %{ $heap->{summary} }, id => "$$ 0", chunks => [] } );
    for ( my $first = 0 ; my @roots = splice @{ $heap->{roots} }, 0, $ROOTS_IN_LINE ; $first += @roots ) {
        _put( roots => $first, [ map { +{ name => $_->[0], frame => $_->[1], perl => $_->[2] } } @roots ] );
    }
    my $histories = histories_of( tracked_objects() );
    my $kept      = room_left() * 3 / 4;
    for my $address ( keys %{$histories} ) {
        return note_left_out(1) if room_left() < $kept;
        _put( blessings => $address, $histories->{$address} );
    }
    return;
}

# Those of the stack, then the user's others, then the libraries'.
sub _write_sources {
    my (@frames)   = @_;
    my %is_running = map { $_->{location}{file} => 1 } @frames;
    my %rank       = map { $_ => $is_running{ shown_name($_) } ? 0 : is_library($_) ? 2 : 1 } all_files();
    my ( $kept, @saved ) = room_left() * ( 1 - $SOURCES_SHARE );
    for my $file ( sort { $rank{$a} <=> $rank{$b} || $a cmp $b } keys %rank ) {
        if ( room_left() < $kept ) {
            note_left_out(1);
            last;
        }
        my $source = attempt( \&source_of, $file, $rank{$file} == 2 ) // next;
        push @saved, $source->{origin} if _put( source => $source->{origin}{file}, $source );
    }
    my @running = grep { $rank{$_} == 0 && !is_library($_) } sort { $a cmp $b } keys %rank;
    _put( code => shown_name($_), scalar attempt( \&code_trees, $_ ) ) for room_left() > $kept ? @running : ();
    return _put( files => q{}, [ sort { $a->{file} cmp $b->{file} } @saved ] );
}

sub _write_packages {
    _put_list( packages => q{}, Packages => {} );
    _put_list( subs     => q{}, Subs     => {} );
    my $kept  = room_left() / 2;
    my @names = sort { ( $b eq 'main' ) <=> ( $a eq 'main' ) || $a cmp $b } keys %{ all_stashes() };
    for my $name (@names) {
        return note_left_out(1) if room_left() < $kept;
        _put_list( symbols      => $name, Symbols      => { packageName => $name } );
        _put_list( fileLexicals => $name, FileLexicals => { packages    => [$name] } );
        _write_class($name);
    }
    return;
}

sub _write_class {
    my ($name) = @_;
    my $facts = attempt( \&class_facts, $name ) // return note_left_out(1);
    my ( $order, @lookup ) = order_of($name);
    my %class = ( facts => $facts, order => $order, lookup => \@lookup );
    _put( class => $name, { %class, ancestry => [ ancestry($name) ], operators => [ operators_of($name) ] } );
    for my $method ( $facts->{library} ? () : @{ $facts->{methods} } ) {
        my $which = { className => $name, method => $method->{name} };
        _put_list( method => "${name}::$method->{name}", MethodParts => $which );
    }
    return;
}

register( SaveSnapshot => sub { return { leftOut => write_snapshot( $_[0], \&send_part ) } } );

1;
