package Devel::Nacre::Inspect::Slots;

# What is inside a referent, a page at a time.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Captures  captures_behind
  Internals::Hashes    entries_at keys_of
  Internals::Layout    %flag
  Internals::Magic     length_of tie_of
  Internals::Memory    element_of
  Internals::Native    blessed reftype
  Internals::Pads      captured_by
  Internals::Stashes   slots_of_glob
  Internals::Types     %IS_PLAIN_SCALAR
  Transport::Json      json_string
  Transport::Requests  fail_if_paused register
  Inspect::Arguments   arguments_still_in
  Inspect::Fields      fields_of
  Inspect::ObjectPad   pad_fields
  Inspect::Referents   referent_at required_at
  Inspect::Values      $MOST_SORTED referent_json scalar_json unavailable variable_json
);

my $SLOTS_BETWEEN_CHECKS = 20_000;

# The bits of a type that only globs, regexps, lvalues and what is no scalar have.
my $NOT_PLAIN_TYPES = 0xf8;
my $KIND_FLAGS =
  B::SVf_IOK | B::SVf_NOK | B::SVf_POK | B::SVf_ROK | B::SVf_UTF8 | B::SVs_GMG | B::SVs_RMG | B::SVf_READONLY |
  B::SVf_PROTECT | $NOT_PLAIN_TYPES;
my $SVpav_REAL = $flag{SVpav_REAL};

# Each returns how many parts there are, and a page of them as role, name and a reference.
sub _entries {
    my ( $hash, $start, $count, $hidden ) = @_;
    my $total = %{$hash} - defined $hidden;
    my $end   = $start + $count < $total ? $start + $count : $total;
    my @keys =
      $total > $MOST_SORTED && $count < $MOST_SORTED
      ? keys_of( $hash, $end + defined $hidden )
      : sort { $a cmp $b } keys_of($hash);
    @keys = grep { $_ ne $hidden } @keys if defined $hidden;
    splice @keys, $end if $end < @keys;
    splice @keys, 0, $start;
    return ( $total, map { ( KEY => $_, exists $hash->{$_} ? \( ( $hash->{$_} )[0] ) : undef ) } @keys )
      if !( B::SV::FLAGS( \( 0 + $hash ) ) & B::SVs_GMG );
    my $at = 0;
    return ( $total, map { ( KEY => $keys[ $at++ ], $_ ) } entries_at( $hash, \@keys ) );
}

sub _elements {
    my ( $array, $start, $count ) = @_;
    my $flags = B::SV::FLAGS( \( 0 + $array ) );
    my $total = $flags & B::SVs_RMG      ? length_of($array) : @{$array};
    my $end   = $start + $count < $total ? $start + $count   : $total;

    # An @_ does not count its elements as references, and so may list one that was freed.
    if ( !( $flags & $SVpav_REAL ) && $total ) {
        my $at = $start;
        return ( $total, map { ( INDEX => $at++, $_ ) } arguments_still_in( $array, $start, $end ) );
    }
    return ( $total,
        map { ( INDEX => $_, exists $array->[$_] ? element_of( $array, $_ ) : undef ) } $start .. $end - 1 );
}

sub _few_parts {
    my ( $reference, $type, $into_code ) = @_;
    my $tie   = tie_of($reference);
    my @parts = $tie ? ( TIE => q{}, \$tie ) : ();
    push @parts, TARGET => q{}, $reference if $IS_PLAIN_SCALAR{$type} && !$tie;
    my ( $role, @named ) =
        $type eq 'GLOB' ? ( GLOB_SLOT => slots_of_glob($reference) )
      : $type eq 'CODE' && $into_code ? ( CAPTURED => captured_by($reference) )
      :                                 ();
    push @parts, $role, splice @named, 0, 2 while @named;
    return @parts;
}

sub parts_of {    ## no critic (RequireArgUnpacking)
    local $SIG{__DIE__} if $SIG{__DIE__};    ## no critic (ProhibitConditionalDeclarations)
    my @found = eval { &_parts };

    # Splice hands the values over, where returning an array would copy each.
    return @found ? splice @found : ( 1, $_[1] || !$_[2] ? () : ( FIELD => q{?}, unavailable('unreadable') ) );
}

sub _parts {
    my ( $reference, $start, $count, $into_code ) = @_;
    my $type      = reftype $reference;
    my $is_object = defined blessed($reference);
    my $tie       = $type eq 'HASH' ? tied %{$reference} : $type eq 'ARRAY' && tied @{$reference};
    my $pad       = $is_object                                              && pad_fields($reference);
    my ( $listed, @page, @few ) = 0;
    if ( my $hash = $type eq 'HASH' && ( $tie ? captures_behind($tie) : $reference ) ) {
        ( $listed, @page ) = _entries( $hash, $start, $count, $pad ? $pad->{key} : () );
    }
    elsif ( $type eq 'ARRAY' && !$tie ) {
        ( $listed, @page ) = _elements( $reference, $start, $count ) if !$pad || !$pad->{is_whole};
    }
    else {
        @few = _few_parts( $reference, $type, $into_code );
    }
    push @few, map { ( FIELD => @{$_}[ 0, 1 ] ) } fields_of($reference) if $is_object;
    return ( $listed, splice @page ) if !@few;
    for my $at ( grep { $listed + $_ >= $start && $listed + $_ < $start + $count } 0 .. @few / 3 - 1 ) {
        push @page, @few[ 3 * $at .. 3 * $at + 2 ];
    }
    return ( $listed + @few / 3, @page );
}

# Returns the JSON of Contents, how many slots it has, and the addresses that they lead to.
sub contents_of {
    my ( $reference, $start, $count, $length, $into_code ) = @_;
    my ( $total,     @parts ) = parts_of( $reference, $start, $count, $into_code );
    my ( @slots,     @onward );
    while ( my ( $role, $name, $part ) = splice @parts, 0, 3 ) {
        fail_if_paused() if ( @slots + 1 ) % $SLOTS_BETWEEN_CHECKS == 0;

        # Most of a large collection is plain integers and short ASCII strings, which need no calls.
        my $flags = ref $part && ( $role eq 'KEY' || $role eq 'INDEX' ) && B::SV::FLAGS( \( 0 + $part ) ) & $KIND_FLAGS;
        if ( $flags == B::SVf_IOK || $flags == B::SVf_POK && length ${$part} <= $length ) {
            my $text = ${$part};
            if ( !( "$name$text" =~ tr/\x20\x21\x23-\x5b\x5d-\x7e//c ) ) {
                my $kind = $flags == B::SVf_IOK ? 'NUMBER' : 'STRING';
                push @slots, qq({"role":"$role","name":"$name","value":{"kind":"$kind","text":"$text"}});
                next;
            }
        }

        # RecordedValues chooses in the same way. A call for each slot would show in the time of a dump.
        my $value =
            !ref $part                         ? $part // '{"kind":"EMPTY_SLOT"}'
          : $role eq 'KEY' || $role eq 'INDEX' ? scalar_json( $part, $length )
          :                                      variable_json( $part, $length );
        push @onward, $1 if $value =~ /"target":[{]"id":(\d+)/;
        push @slots,  qq({"role":"$role","name":) . json_string($name) . qq(,"value":$value});
    }
    my $referent = referent_json($reference);
    if (   reftype($reference) eq 'HASH'
        && $total > $MOST_SORTED
        && $count < $MOST_SORTED )
    {
        $referent =~ s/(?:,"marks":\[("LOCKED")\])?[}]\z/',"marks":["UNSORTED"' . ( $1 ? ",$1" : q{} ) . ']}'/e;
    }
    return ( qq({"referent":$referent,"total":$total,"slots":[) . join( q{,}, @slots ) . ']}', scalar @slots,
        \@onward );
}

sub _page {
    my ($request) = @_;
    my ($json)    = contents_of( required_at( $request->{id} ), @{$request}{qw(start count textLength)}, 1 );
    return \$json;
}

sub _explore {
    my ($request) = @_;
    my $limits    = $request->{limits};
    my $room      = $limits->{slotsInAll};
    my @level     = @{ $request->{roots} };
    my ( @found, %seen );
    for ( my $depth = 0 ; @level && $depth < $limits->{depth} ; $depth++ ) {
        my @next;
        for my $address (@level) {
            last if $room <= 0;
            next if $seen{$address}++;
            my $count = $limits->{slotsEach} < $room ? $limits->{slotsEach} : $room;
            my ( $json, $used, $onward ) =
              contents_of( referent_at($address) // next, 0, $count, $limits->{textLength}, $limits->{intoCode} );
            push @found, $json;
            push @next,  @{$onward};
            $room -= $used;
            fail_if_paused() if @found % $SLOTS_BETWEEN_CHECKS == 0;
        }
        @level = @next;
    }
    return \( '[' . join( q{,}, @found ) . ']' );
}

register( Slots => \&_page, Explore => \&_explore );

1;
