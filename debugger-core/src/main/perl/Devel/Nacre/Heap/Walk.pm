package Devel::Nacre::Heap::Walk;

# Walks the heap and sends Nacre its graph, as numbers. Nacre analyses that, and then asks for
# the names of the few things that it will show.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Faults    attempt
  Internals::Hashes    entries_at keys_of slot_addresses
  Internals::Layout    %flag
  Internals::Magic     length_of stored_target tie_of
  Internals::Memory    addresses_in flagged_in reference_to
  Internals::Native    blessed gettimeofday reftype
  Internals::OwnCode   is_agent_file
  Internals::Pads      captured_by
  Internals::Stashes   slots_of_glob
  Internals::Types     $SVt_PVAV
  Internals::Visit     $visit
  Transport::Link      notify
  Transport::Requests  fail fail_if_paused register
  Inspect::Fields      fields_of
  Inspect::ObjectPad   is_pad_class pad_fields
  Inspect::Referents   agent_references
  Inspect::Symbols     is_own_package
  Inspect::Values      referent_json
  Heap::BlessLog       histories_of is_tracking tracked_objects
  Heap::ObjectNumbers  all_numbered number_of
  Heap::Roots          all_roots
);

my $NODES_BETWEEN_CHECKS    = 0x3fff;
my $SECONDS_BETWEEN_REPORTS = 2;
my $LONGEST_ENCODING        = 200_000_000;
my $PARTIAL_OBJECTS         = 300;
my $PARTIAL_NODES           = 10_000;
my $NAMES_PER_LINK          = 20;
my $FILTER_SIZE             = 1021;
my $IS_REAL                 = $flag{SVpav_REAL};
my $IS_WEAK                 = $flag{SVprv_WEAKREF};

# A slot with none of these flags leads nowhere. The last are the type bits of what is no plain scalar.
my $MAY_LEAD = B::SVf_ROK | B::SVs_GMG | 0xf8;

my $MAY_LEAD_OR_WEAK = $MAY_LEAD | $IS_WEAK;

my %SIGIL = ( HASH => q{%}, ARRAY => q{@}, GLOB => q{*} );
my ( $walks, $next_report );

# Where the slot at an address leads: a reference, whether it is weak, and whether it is to the slot
# itself. That is so for a tied scalar, and for an array, hash or sub that XS code has stored directly.
# Only flags are asked, since even "ref" runs a scalar's magic.
sub _link_from {
    my ($slot) = @_;
    my $flags = B::SV::FLAGS( \$slot );
    return if !( $flags & $MAY_LEAD ) || ( $flags & 0xff ) == 0xff;
    return ( reference_to($slot), 0, 1 )
      if ( $flags & 0xff ) >= $SVt_PVAV || $flags & B::SVs_GMG && tie_of( reference_to($slot) );
    return $flags & B::SVf_ROK ? ( stored_target($slot), $flags & $IS_WEAK ? 1 : 0, 0 ) : ();
}

# The elements that lead to some addresses, or to any, as _other_parts gives its parts.
sub _elements_to {
    my ( $node, $wanted ) = @_;
    my $type = reftype $node;
    my $pad  = pad_fields($node) // {};
    return if tie_of($node) || $pad->{is_whole};
    my ( $role, @keys, @slots, @parts ) = 'INDEX';
    if ( $type eq 'HASH' ) {
        ( $role, @keys ) = ( KEY => grep { !defined $pad->{key} || $_ ne $pad->{key} } keys_of($node) );
        @slots = map { 0 + $_ } entries_at( $node, \@keys );
    }
    elsif ( $type eq 'ARRAY' && B::SV::FLAGS( \( 0 + $node ) ) & $IS_REAL ) {
        @slots = addresses_in($node);
    }

    # Turning each address into a key would take most of the time.
    my @may_be_wanted;
    $may_be_wanted[ $_ % $FILTER_SIZE ] = 1 for keys %{ $wanted // {} };
    my $at = -1;
    for my $slot (@slots) {
        $at++;
        my $flags = $slot && B::SV::FLAGS( \$slot ) & $MAY_LEAD or next;
        next
          if $wanted && $flags == B::SVf_ROK && !$may_be_wanted[ ${ B::SV::object_2svref( \$slot ) } % $FILTER_SIZE ];
        my @link = _link_from($slot) or next;
        push @parts, [ $role, $keys[$at] // $at, @link ] if !$wanted || $wanted->{ 0 + $link[0] };
    }
    return $type eq 'HASH' ? sort { $a->[1] cmp $b->[1] } @parts : @parts;
}

# What a value holds besides its elements. Each is a role, a name, a reference, whether it is weak,
# and whether it is to the very variable of that name rather than to what that refers to.
sub _other_parts {
    my ( $node, $type ) = @_;
    my @parts = map { [ FIELD => @{$_}[ 0, 1 ], 0, 1 ] } fields_of($node);
    if ( my $tie = tie_of($node) ) {
        push @parts, [ TIE => $SIGIL{$type} // q{$}, $tie ] if $tie != $node;
    }
    elsif ( $type eq 'REF' ) {
        push @parts, [ TARGET => q{}, ( _link_from( 0 + $node ) )[ 0, 1 ] ];
    }
    my ( $role, @named ) =
      $type eq 'GLOB' ? ( GLOB_SLOT => slots_of_glob($node) ) : $type eq 'CODE' ? ( CAPTURED => _held_by($node) ) : ();
    push @parts, [ $role, splice( @named, 0, 2 ), 0, $role eq 'CAPTURED' ] while @named;
    return @parts;
}

sub _held_by {
    my ($sub) = @_;
    my $cv = B::svref_2object($sub);
    if ( $cv->XSUB ) {
        my $constant = $cv->CvFLAGS & B::CVf_CONST && $cv->XSUBANY;
        return ref $constant && ref $constant ne 'B::SPECIAL' ? ( '$constant' => $constant->object_2svref ) : ();
    }
    return if is_agent_file( $cv->FILE // q{} );

    # Under any debugger a closure keeps the closure that made it.
    my $outer = $cv->CvFLAGS & B::CVf_CLONED && !( $cv->CvFLAGS & B::CVf_WEAKOUTSIDE ) && $cv->OUTSIDE;
    return captured_by($sub),
      ref $outer eq 'B::CV' && $outer->CvFLAGS & B::CVf_CLONED ? ( q{} => $outer->object_2svref ) : ();
}

sub _report_progress {
    my ($count) = @_;
    fail_if_paused();
    my $time = gettimeofday();
    return if $time < $next_report;
    $next_report = $time + $SECONDS_BETWEEN_REPORTS;
    return notify( Walking => { values => $count } );
}

# Each node is written as its address, kind, reference count and number of links, and then each link
# as twice the number of its target, plus one if it is weak. Nodes are numbered from 1.
#
# This loop is what the heap commands cost, so it deals with plain hashes and arrays by itself.
sub _graph_of {    ## no critic (ProhibitExcessComplexity)
    my ( $nodes, $number, $most ) = @_;
    my ( $encoded, $count, $address, $target, $is_weak, %kind, @kinds, @links ) = ( q{}, 0 );
    my $as_b = \$address;
    for my $node ( @{$nodes} ) {
        $address = 0 + $node;
        my $type     = reftype $node;
        my $kind     = $kind{ ref $node }{$type} //= _new_kind( \@kinds, $node );
        my $is_cut   = $most       && ( @{$nodes} > $most || _size_of( $node, $type ) > $most );
        my $is_plain = !$kind->[2] && ( $type eq 'HASH' ? !tied %{$node} : $type eq 'ARRAY' && !tied @{$node} );
        my @slots;
        if    ( $is_cut || !$is_plain ) { }
        elsif ( $type eq 'ARRAY' )      { @slots = flagged_in( $node, $MAY_LEAD ) if B::SV::FLAGS($as_b) & $IS_REAL }
        elsif ( B::HV::RITER($as_b) != -1 ) { @slots = slot_addresses($node) }
        else {
            for my $value ( values %{$node} ) {
                next if ref( $target = \$value ) eq 'SCALAR' && !tied $value;
                if ( ( B::SV::FLAGS( \( 0 + $target ) ) & $MAY_LEAD_OR_WEAK ) == B::SVf_ROK ) {
                    push @links, 2 * ( $number->{ 0 + $value } //= push @{$nodes}, $value );
                }
                else { push @slots, 0 + $target }
            }
        }
        for my $slot (@slots) {
            ( $target, $is_weak ) =
                ( B::SV::FLAGS( \$slot ) & $MAY_LEAD_OR_WEAK ) == B::SVf_ROK
              ? ( ${ B::SV::object_2svref( \$slot ) }, 0 )
              : _link_from($slot)
              or next;
            push @links, 2 * ( $number->{ 0 + $target } //= push @{$nodes}, $target ) + $is_weak;
        }
        undef $target;
        if ( !$is_plain && !$is_cut || $kind->[1] && !( $most && @{$nodes} > $most ) ) {
            push @links, 2 * ( $number->{ 0 + $_->[2] } //= push @{$nodes}, $_->[2] ) + $_->[3]
              for $kind->[2] ? attempt( \&_elements_to, $node ) : (), attempt( \&_other_parts, $node, $type );
        }
        $encoded .= pack 'w*', $address, $kind->[0], B::SV::REFCNT($as_b) - 1, scalar @links, @links;
        @links = ();
        next                                                         if ++$count & $NODES_BETWEEN_CHECKS;
        fail( TOO_LARGE => 'The heap has too many values to walk.' ) if length $encoded > $LONGEST_ENCODING;
        _report_progress($count);
    }
    return ( count => $count, kinds => \@kinds, nodes => \( q{"} . unpack( 'H*', $encoded ) . q{"} ) );
}

sub _size_of {
    my ( $node, $type ) = @_;
    return 0 if $type ne 'HASH' && $type ne 'ARRAY' || tie_of($node);
    return $type eq 'HASH' ? scalar %{$node} : length_of($node);
}

# Its index, whether its objects seem to have fields elsewhere, and whether they are Object::Pad's.
sub _new_kind {
    my ( $kinds, $node ) = @_;
    my $class = blessed $node;
    undef $class if $class =~ /\ADevel::Nacre\b/;
    push @{$kinds}, { type => reftype($node), className => $class, own => defined $class && is_own_package($class) };
    return [ $#{$kinds}, scalar( () = fields_of($node) ), defined $class && is_pad_class($class) ];
}

# A scalar that refers to nothing matters only if something else refers to it.
sub _matters {
    my ($variable) = @_;
    return 1 if reftype($variable) ne 'SCALAR';
    my $sv = B::svref_2object($variable);
    return ref $sv ne 'B::SPECIAL' && ( $sv->FLAGS & ( B::SVs_GMG | B::SVs_OBJECT ) || $sv->REFCNT > 2 );
}

# A partial walk starts from the user's latest objects and not from the roots, and soon gives up.
sub _walk {
    my ($request)  = @_;
    my $known      = $visit->{cache}{walk} //= {};
    my $is_partial = $request->{partial};
    $known->{id} //= "$$ " . ++$walks;
    return { id => $known->{id} } if $request->{known} eq $known->{id};

    $next_report = gettimeofday() + $SECONDS_BETWEEN_REPORTS;
    my ( @nodes, %number, %reply );
    my @unrooted = $is_partial ? _latest_objects() : ( tracked_objects(), grep { defined blessed $_ } all_numbered() );
    if ( !$is_partial ) {
        my ( $own, $library, $closures ) = all_roots();
        my @names;
        for my $roots ( $own, $library ) {
            $reply{ownRoots} = @nodes;
            for my $root ( grep { _matters( $_->[0] ) } @{$roots} ) {
                my $variable = shift @{$root};
                next if $number{ 0 + $variable };
                $number{ 0 + $variable } = push @nodes, $variable;
                push @names, $root;
            }
        }
        ( $known->{roots}, $reply{roots} ) = ( \@names, scalar @names );
        push @unrooted, splice @{$closures};
    }
    while (@unrooted) {
        $number{ 0 + $_ } //= push @nodes, $_ for splice @unrooted, 0, $NODES_BETWEEN_CHECKS;
        _report_progress(0) if @unrooted;
    }
    my $agent_holds = agent_references();
    %reply = ( %reply, _graph_of( \@nodes, \%number, $is_partial && $PARTIAL_NODES ) );
    $reply{heldByAgent} = [ map { ( $number{$_} ) x $agent_holds->{$_} } grep { $number{$_} } keys %{$agent_holds} ];
    undef %number;
    undef @nodes;
    return { %reply, id => $known->{id}, tracking => is_tracking() };
}

sub _latest_objects {
    my %is_own;
    my @objects = grep { defined blessed $_ } all_numbered(), reverse tracked_objects($PARTIAL_OBJECTS);
    @objects = grep { $is_own{ ref $_ } //= is_own_package( ref $_ ) } @objects;
    return @objects > $PARTIAL_OBJECTS ? @objects[ 0 .. $PARTIAL_OBJECTS - 1 ] : @objects;
}

# The addresses in a walk are good for as long as none of the program's code has run.
sub _walked {
    my ($request) = @_;
    my $known = $visit->{cache}{walk};
    return $known if $known && $known->{id} eq $request->{walk};
    return fail( NOT_FOUND => 'The program has changed its data since. Ask again.' );
}

sub _links {
    my ($request) = @_;
    _walked($request);
    my @found;
    for my $hop ( @{ $request->{hops} } ) {
        my $node   = reference_to( $hop->{from} );
        my $type   = reftype $node;
        my %wanted = map { $_ => $NAMES_PER_LINK } @{ $hop->{to} };
        my @parts  = ( attempt( \&_elements_to, $node, \%wanted ), attempt( \&_other_parts, $node, $type ) );
        for my $part ( grep { $wanted{ 0 + $_->[2] }-- > 0 } @parts ) {
            my %link = ( from => $hop->{from}, to => 0 + $part->[2] );
            @link{qw(role name weak variable)} = @{$part}[ 0, 1, 3, 4 ];
            push @found, \%link;
        }
    }
    return \@found;
}

sub _roots {
    my ($request) = @_;
    my $roots = _walked($request)->{roots};
    return [ map { +{ name => $_->[0], frame => $_->[1], perl => $_->[2] } } @{$roots}[ @{ $request->{indexes} } ] ];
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
    _walked($request);
    return [ instances( map { reference_to($_) } @{ $request->{addresses} } ) ];
}

register( Walk => \&_walk, Links => \&_links, Roots => \&_roots, Instances => \&_instances );

1;
