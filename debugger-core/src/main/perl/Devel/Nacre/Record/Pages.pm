package Devel::Nacre::Record::Pages;

# Keeps copies of spans of memory by the pages that they are on, and finds the owners of those that have changed.
# A page is suspect unless the kernel can say that it has not been written, and suspect pages are compared a group at a time.
#
# The agent's values lie among the program's. If it wrote one for each suspect page, even a reference count or a temporary,
# that would make as many more pages suspect. So a table is flat hashes that are only read, and what does change is in strings:
#   read, at, copy   by page or by group: a template and pointers for its spans, and what was there
#   full             by group, a string of its pages that have so many spans that they are read whole, and not with the group
#   mask, masked     by such a page, the bits of its spans, and the page without the others as it was when its copy was renewed
#   uses             by page, how many times its spans are owned
#   owners           by span (a packed address and length), their numbers between commas. One that has none stays until it has changed
#   index            by page, its position in group_of
#   group_of         a string with the number of each suspect page's group, from 1
#   suspects         a string of those pages, by group
#   is_joined        a string with a bit for each group whose read, at and copy are still those of its pages

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Layout     %size
  Internals::Memory     bytes_at
  Record::WrittenPages  each_written_range protect_pages unprotect_pages
);

my $WORD    = $size{pointer};
my $POINTER = $WORD == 8 ? 'Q' : 'L';
my $SPAN    = "$POINTER S";
my $SPANS   = '(a' . length( pack $SPAN, 0, 0 ) . ')*';

# No system has smaller pages, so all of one can be read if any of it can.
my $PAGE_BITS   = 12;
my $PAGE        = 1 << $PAGE_BITS;
my $GROUP_BYTES = 16 * $WORD;

# Reading this many spans takes as long as reading and masking their page.
my $FULL_PAGE = 12;

# With fewer spans than this, comparing them all is as quick as asking the kernel.
my $FEW_SPANS = 2500;

# Protecting the pages again costs a fault for each that is in use. It is due when this many spans have been compared.
my $SPANS_PER_PROTECTION = 200_000;

# One for each half of the fingerprints.
my @tables = map { _new_table() } 0, 1;

# The first page that the kernel tracks, and the one after the last.
my ( $tracked_from, $tracked_to, $spans_compared, $is_newly_protected );

sub _new_table {
    return {
        ( map { $_ => {} } qw(read at copy full mask masked uses owners index) ),
        map { $_ => q{} } qw(group_of suspects is_joined)
    };
}

sub clear_pages {
    @tables = map { _new_table() } @tables;
    ( $tracked_from, $tracked_to, $spans_compared, $is_newly_protected ) = ();
    return unprotect_pages();
}

# Takes a table's number, an owner's, and a template and pointers from sample_memory. Call it after a comparison, and before
# the program has run again. Returns the spans, as one string.
sub add_spans {
    my ( $half, $owner, $template, $pointers ) = @_;
    my ( $table,  $spans )   = ( $tables[$half], q{} );
    my ( $owners, $uses )    = @{$table}{qw(owners uses)};
    my ( undef,   @lengths ) = split /P/, $template;
    for my $address ( unpack "$POINTER*", $pointers ) {
        for ( my $left = shift @lengths ; $left > 0 ; ) {
            my $room   = $PAGE - $address % $PAGE;
            my $length = $left > $room ? $room : $left;
            my $span   = pack $SPAN, $address, $length;
            $uses->{ $address >> $PAGE_BITS }++;
            ( $owners->{$span} //= _copy_span( $table, $address, $length ) ) .= "$owner,";
            $spans .= $span;
            $address += $length;
            $left    -= $length;
        }
    }
    return $spans;
}

sub _copy_span {
    my ( $table, $address, $length ) = @_;
    my ( $page, $pointer ) = ( $address >> $PAGE_BITS, pack $POINTER, $address );
    $table->{index}{$page} //= %{ $table->{index} } + 1;
    $table->{read}{$page} .= "P$length";
    $table->{at}{$page}   .= $pointer;
    $table->{copy}{$page} .= bytes_at( $address, $length );
    delete $table->{mask}{$page};
    vec( $table->{is_joined}, _group_of( $table, $page ) || _suspect( $table, $page ), 1 ) = 0;
    return q{,};
}

sub _group_of {
    my ( $table, $page ) = @_;
    return vec $table->{group_of}, $table->{index}{$page}, 16;
}

# Returns the group that the page is put in.
sub _suspect {
    my ( $table, $page ) = @_;
    my $group = 1 + int length( $table->{suspects} ) / $GROUP_BYTES;
    $table->{suspects} .= pack $POINTER, $page;
    vec( $table->{group_of},  $table->{index}{$page}, 16 ) = $group;
    vec( $table->{is_joined}, $group,                 1 )  = 0;
    return $group;
}

sub remove_spans {
    my ( $half, $owner, $spans ) = @_;
    my $table = $tables[$half];
    my ( $owners, $uses ) = @{$table}{qw(owners uses)};
    for my $span ( unpack $SPANS, $spans ) {
        substr $owners->{$span}, index( $owners->{$span}, ",$owner," ), 1 + length $owner, q{};
        my $page = unpack( $POINTER, $span ) >> $PAGE_BITS;
        next if --$uses->{$page};
        my ( undef, @lengths ) = split /P/, $table->{read}{$page};
        delete @{$owners}{ map { pack $SPAN, $_, shift @lengths } unpack "$POINTER*", $table->{at}{$page} };
        delete $_->{$page} for @{$table}{qw(read at copy mask masked uses)};
        vec( $table->{is_joined}, _group_of( $table, $page ), 1 ) = 0;
    }
    return;
}

# Call it before the tables are compared.
sub begin_comparison {
    _clear_suspects($_) for $is_newly_protected ? @tables : ();
    _suspect_all() if $tracked_to && !each_written_range( \&_suspect_range );
    $is_newly_protected = 0;
    return if $tracked_to && $spans_compared <= $SPANS_PER_PROTECTION;
    $spans_compared = 0;
    my ( $from, $to ) = map { $_ >> $PAGE_BITS } %{ $tables[0]{owners} } >= $FEW_SPANS ? protect_pages() : ();
    _suspect_all() if $to < $tracked_to;
    ( $tracked_from, $tracked_to, $is_newly_protected ) = ( $from, $to, $to );
    return;
}

sub _suspect_range {
    my ( $start, $end ) = @_;
    for my $table (@tables) {
        for my $page ( $start >> $PAGE_BITS .. ( $end >> $PAGE_BITS ) - 1 ) {
            _suspect( $table, $page ) if $table->{uses}{$page} && !vec $table->{group_of}, $table->{index}{$page}, 16;
        }
    }
    return;
}

sub _suspect_all {
    $tracked_from = $tracked_to = 0;
    for my $table (@tables) {
        _group_of( $table, $_ ) or _suspect( $table, $_ ) for keys %{ $table->{uses} };
    }
    return;
}

# But for those that the kernel does not track.
sub _clear_suspects {
    my ($table) = @_;
    my $pages = $table->{suspects};
    $table->{$_} = q{} for qw(group_of suspects is_joined);
    while ( my $page = unpack $POINTER, substr $pages, 0, $WORD, q{} ) {
        _suspect( $table, $page ) if ( $page < $tracked_from || $page >= $tracked_to ) && $table->{uses}{$page};
    }
    return;
}

# Those that own a span of this table which has changed since the last comparison. The caller removes their spans.
sub owners_of_changes {
    my ($half) = @_;
    my ( $table, $found ) = ( $tables[$half], q{} );
    for my $number ( 1 .. ( length( $table->{suspects} ) + $GROUP_BYTES - 1 ) / $GROUP_BYTES ) {
        _join_group( $table, $number ) if !vec $table->{is_joined}, $number, 1;
        $found .= _compare_group( $table, $number );
        $found .= _compare_full_page( $table, $_ ) for unpack "$POINTER*", $table->{full}{$number};
    }
    my %is_owner = map { $_ => 1 } $found =~ /\d+/g;
    return keys %is_owner;
}

# Its pages that still have spans: those with few, and the full ones.
sub _pages_in {
    my ( $table, $group ) = @_;
    my @kinds = ( [], [] );
    for my $page ( unpack "$POINTER*", substr $table->{suspects}, ( $group - 1 ) * $GROUP_BYTES, $GROUP_BYTES ) {
        push @{ $kinds[ length( $table->{at}{$page} // next ) >= $FULL_PAGE * $WORD ] }, $page;
    }
    return @kinds;
}

sub _join_group {
    my ( $table,  $number ) = @_;
    my ( $sparse, $full )   = _pages_in( $table, $number );
    $_->{"group $number"}   = join q{}, @{$_}{ @{$sparse} } for @{$table}{qw(read at copy)};
    $table->{full}{$number} = pack "$POINTER*", @{$full};
    vec( $table->{is_joined}, $number, 1 ) = 1;
    return;
}

# These two return the owners of the spans that have changed.
sub _compare_group {
    my ( $table, $number ) = @_;
    my ( $group, $copy, $found ) = ( "group $number", $table->{copy}, q{} );
    $spans_compared += length( $table->{at}{$group} ) / $WORD;
    my $now = join q{}, unpack $table->{read}{$group}, $table->{at}{$group};
    return q{} if $now eq $copy->{$group};
    my ($sparse) = _pages_in( $table, $number );
    for my $page ( @{$sparse} ) {
        $found .= _renew_copy( $table, $page ) if substr( $now, 0, length $copy->{$page}, q{} ) ne $copy->{$page};
    }
    return $found;
}

sub _compare_full_page {
    my ( $table, $page ) = @_;
    my $mask = $table->{mask};
    $spans_compared += $FULL_PAGE;
    return q{}
      if $mask->{$page}
      && ( bytes_at( $page << $PAGE_BITS, $PAGE ) & $mask->{$page} ) eq $table->{masked}{$page};
    my $found = _renew_copy( $table, $page );
    $table->{masked}{$page} =
      bytes_at( $page << $PAGE_BITS, $PAGE ) & ( $mask->{$page} //= _mask_of( $table, $page ) );
    return $found;
}

sub _mask_of {
    my ( $table, $page ) = @_;
    my ( $mask, undef, @lengths ) = ( "\0" x $PAGE, split /P/, $table->{read}{$page} );
    for my $address ( unpack "$POINTER*", $table->{at}{$page} ) {
        my $length = shift @lengths;
        substr $mask, $address % $PAGE, $length, "\xff" x $length;
    }
    return $mask;
}

# Returns the owners of the page's spans that have changed, and drops those among them that have none.
sub _renew_copy {
    my ( $table, $page ) = @_;
    my ( $read, $at, $copy, $owners ) = @{$table}{qw(read at copy owners)};
    my @now   = unpack $read->{$page}, $at->{$page};
    my @old   = unpack $read->{$page} =~ tr/P/a/r, $copy->{$page};
    my $found = q{};
    for my $index ( reverse grep { $now[$_] ne $old[$_] } 0 .. $#now ) {
        my $span = substr( $at->{$page}, $index * $WORD, $WORD ) . pack 'S', length $now[$index];
        $found .= $owners->{$span};
        next if $owners->{$span} ne q{,};
        delete $owners->{$span};
        splice @now, $index, 1;
        substr $at->{$page}, $index * $WORD, $WORD, q{};
    }
    if ( @now < @old ) {
        $read->{$page} = join 'P', q{}, map { length } @now;
        delete $table->{mask}{$page};
    }
    vec( $table->{is_joined}, _group_of( $table, $page ), 1 ) = 0;
    $copy->{$page} = join q{}, @now;
    return $found;
}

1;
