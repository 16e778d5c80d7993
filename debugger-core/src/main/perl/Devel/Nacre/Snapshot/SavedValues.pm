package Devel::Nacre::Snapshot::SavedValues;

# Writes every value that can be reached, nearest first, so that what does not fit is far from any variable.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Environment  is_environment repeats_environment
  Internals::Faults       attempt
  Internals::Layout       %flag
  Internals::Memory       reference_to
  Internals::Native       reftype
  Internals::OwnCode      is_agent_file
  Internals::Types        $SVt_PVAV
  Transport::Json         encode_json json_string
  Inspect::Slots          parts_of
  Inspect::Values         hidden_value referent_json scalar_json take_held
  Heap::Links             links_from
  Heap::Details           handle_of
  Snapshot::Lines         note_left_out put_line room_left
);

my $LONGEST_TEXT = 1_000_000;
my $MOST_KEYS    = 500_000;
my $ELEMENTS     = 10_000;
my $HIDDEN       = hidden_value();

# Slots that take more than the first go in lines of their own, of about the second.
my ( $INLINE, $PAGE ) = ( 2000, 50_000 );

# Whatever makes a scalar more than an integer, a string of bytes or a strong reference.
my $KIND_FLAGS =
  B::SVf_IOK | B::SVf_NOK | B::SVf_POK | B::SVf_ROK | B::SVf_UTF8 | B::SVs_GMG | B::SVs_SMG | B::SVs_RMG |
  B::SVf_READONLY | B::SVf_PROTECT | $flag{SVprv_WEAKREF} | 0xf8;

# The sets have a bit for each address, which takes far less than a key would.
my ( @queue, %is_queued, %is_node, $nodes );

sub forget_values {
    ( @queue, %is_queued, %is_node, $nodes ) = ();
    undef @queue;
    return;
}

# Those of the walk of the heap, which also finds what no variable leads to.
sub note_nodes {
    my (@addresses) = @_;
    vec( $is_node{ $_ >> 16 }, ( $_ & 0xffff ) >> 3, 1 ) = 1 for @addresses;
    $nodes .= pack 'J*', @addresses;
    return;
}

sub _enqueue {
    my ($reference) = @_;
    return if vec $is_queued{ $reference >> 16 }, ( $reference & 0xffff ) >> 3, 1;
    vec( $is_queued{ $reference >> 16 }, ( $reference & 0xffff ) >> 3, 1 ) = 1;
    push @queue, $reference;
    return;
}

# Whatever has been described since the last call is to be saved.
sub save_described {
    for my $reference ( take_held() ) { _enqueue($reference) }
    return;
}

# The walk holds nothing, and some of what it meets is gone by now: under "use English", $EVAL_ERROR is a
# scalar that the agent has localized. Perl keeps the heads of freed values, and uses them again mostly for plain
# scalars. Those that matter are roots, or are reached from whatever holds them.
sub _is_still_node {
    my ( $address, $is_root ) = @_;
    my $flags = B::SV::FLAGS( \$address );
    return 0 if ( $flags & 0xff ) == 0xff || !B::SV::REFCNT( \$address );
    return $is_root || ( $flags & 0xff ) >= $SVt_PVAV || $flags & ( B::SVs_OBJECT | B::SVf_ROK );
}

# Takes the counts of the agent's own references, by address, and how many of the first nodes are roots.
sub write_values {
    my ( $agents, $roots ) = @_;
    my ( $next,   $width ) = ( 0, length pack 'J' );
    while ( @queue || $next * $width < length $nodes ) {
        if ( !@queue ) {
            my $address = unpack 'J', substr $nodes, $width * $next++, $width;
            _enqueue( reference_to($address) ) if _is_still_node( $address, $next <= $roots );
            next;
        }
        return note_left_out( scalar @queue ) if room_left() < $INLINE;
        my $reference = shift @queue;
        _write( $reference, B::SV::REFCNT( \( 0 + $reference ) ) - 1 - $agents->{ 0 + $reference } );
        save_described();
    }
    return;
}

# A reference to main:: or a signal's handler would lead into the agent, which knows the link's secret.
sub _is_agents {
    my ( $reference, $type ) = @_;
    return B::HV::NAME( \( 0 + $reference ) ) =~ /\A(?:Devel::Nacre\b|DB\z)/ if $type eq 'HASH';
    return is_agent_file( B::CV::FILE( \( 0 + $reference ) ) // q{} )        if $type eq 'CODE';
    return $type eq 'GLOB' && *{$reference}{NAME} =~ /\A_</;
}

sub _write {
    my ( $reference, $references ) = @_;
    my $type = reftype $reference;
    my $json = '{"is":' . referent_json($reference) . qq(,"references":$references);
    if ( $type eq 'CODE' && defined prototype $reference ) {
        $json .= ',"prototype":' . json_string( prototype $reference );
    }
    elsif ( $type eq 'GLOB' || $type eq 'IO' ) {
        $json .= ',"handle":' . encode_json( scalar attempt( \&handle_of, $reference, 'untouched' ) );
    }
    if    ( $type eq 'HASH' && is_environment($reference) ) { $json .= ',"total":1,"hidden":true' }
    elsif ( !_is_agents( $reference, $type ) )              { $json .= _slots( $reference, $type ) }
    return put_line( value => 0 + $reference, "$json}" );
}

# One large array or hash may take half of the room, so that some is left for what it refers to.
#
# This loop is what a snapshot costs, so it writes the usual scalars by itself.
sub _slots {    ## no critic (ProhibitExcessComplexity)
    my ( $reference, $type ) = @_;
    my $count = $type eq 'ARRAY' ? $ELEMENTS : $MOST_KEYS;
    my ( $total, @parts ) = parts_of( $reference, 0, $count, 1 );
    my ( $saved, $first, $page, $run, $floor, $has_others, @pages, @links ) = ( 0, 0, q{}, q{} );
    while ( my ( $role, $name, $part ) = splice @parts, 0, 3 ) {
        my $flags = ref $part ? B::SV::FLAGS( \( 0 + $part ) ) & $KIND_FLAGS : 0;
        my $value;
        if    ( !ref $part ) { $value = $part // '{"kind":"EMPTY_SLOT"}' }
        elsif ( $flags == B::SVf_ROK ) {
            $value = '[' . ( 0 + ${$part} ) . ']';
            _enqueue( ${$part} );
        }
        elsif ( $role eq 'KEY' && $flags & B::SVf_POK && repeats_environment( $name, $part ) ) {
            $value = $HIDDEN;
        }
        elsif ( $flags == B::SVf_IOK )                                     { $value = ${$part} }
        elsif ( $flags == B::SVf_POK && length ${$part} <= $LONGEST_TEXT ) { $value = json_string( ${$part} ) }
        else { $value = scalar_json( $part, $LONGEST_TEXT ) }

        my $is_node = ref $part && vec $is_node{ $part >> 16 }, ( $part & 0xffff ) >> 3, 1;
        _enqueue($part) if $is_node && $value ne $HIDDEN;
        if    ( $role ne 'KEY' && $role ne 'INDEX' ) { $has_others ||= $role ne 'TARGET' || $type eq 'REF' }
        elsif ($is_node)                             { push @links, [ $role, $name, 0 + $part, 0, 1 ] }
        $page .= ( $run ? '],' : q{} ) . qq(["$role") if $role ne $run;
        $page .= $role eq 'INDEX' ? ",$value" : q{,} . json_string($name) . ",$value";
        ( $run, $saved ) = ( $role, $saved + 1 );
        ( undef, @parts ) = parts_of( $reference, $saved, $count, 1 ) if !@parts && $type eq 'ARRAY' && $saved < $total;
        next if length $page < ( @parts ? $PAGE : $INLINE );

        $floor //= room_left() / 2;
        my $fits = put_line( slots => ( 0 + $reference ) . " $first", "[$page]]" );
        push @pages, $first if $fits;
        $saved = $first if !$fits;
        ( $first, $page, $run ) = ( $saved, q{}, q{} );
        last if !$fits || room_left() < $floor;
    }
    if ( @pages && $run ) {
        if ( put_line( slots => ( 0 + $reference ) . " $first", "[$page]]" ) ) { push @pages, $first }
        else                                                                   { $saved = $first }
    }
    note_left_out( $total - $saved );
    _write_links( $reference, $has_others ? attempt( \&links_from, 0 + $reference ) : @links ) if $has_others || @links;
    return qq(,"total":$total,"saved":$saved)
      . ( @pages ? ',"pages":[' . join( q{,}, @pages ) . ']' : $run ? qq(,"slots":[$page]]) : q{} );
}

# The links of the heap that the slots do not tell, as they lead to a variable and not from one.
sub _write_links {
    my ( $reference, @links ) = @_;
    my @edges = map {
        sprintf '{"role":"%s","name":%s,"to":%s,"weak":"%d","variable":"%d"}', $_->[0], json_string( $_->[1] ), $_->[2],
          !!$_->[3], !!$_->[4]
    } grep { $_->[4] || $_->[0] ne 'KEY' && $_->[0] ne 'INDEX' } @links;
    return @edges ? put_line( links => 0 + $reference, '[' . join( q{,}, @edges ) . ']' ) : ();
}

1;
