package Devel::Nacre::Record::Pages;

# Finds which of many fingerprints are no longer true. One that has stayed true for a while is entered on
# the pages of memory that it covers. A page is compared with its copy in one go, and only where a masked byte
# differs are its fingerprints looked at.
#
# What is watched is any hash with a fingerprint. This module keeps its keys "pages" and "times_true".

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Layout  %size
  Internals::Memory  is_unchanged
);

my $POINTER = $size{pointer} == 8 ? 'Q' : 'L';

# A part of one of the system's, so all of it can be read if any of it can. The agent's own values lie among
# the program's, and larger pages would be mostly those.
my $PAGE  = 1024;
my $BLANK = "\0" x $PAGE;

# Entering a fingerprint costs about as much as comparing it this many times.
my $SETTLED_AFTER = 12;

# A page is an array of these. Its members are, by address, what is watched and a template for its bytes. Only the
# span from the first of those bytes to the last is read and copied.
my ( $READ, $SPAN_AT, $COPY, $FROM, $TO, $MASK, $MEMBERS, $TABLE, $ADDRESS ) = ( 0 .. 8 );

# The pages of the first and of the second half of the fingerprints (see ChangeDetector), by address.
my @tables = ( {}, {} );
my %unsettled;

sub clear_pages {
    %{ $_->[$MEMBERS] } = () for map { values %{$_} } @tables;
    %{$_} = () for @tables, \%unsettled;
    return;
}

sub watch {
    my ($watched) = @_;
    unwatch($watched) if $watched->{pages};
    $watched->{times_true} = 0;
    $unsettled{ 0 + $watched } = $watched;
    return;
}

sub unwatch {
    my ($watched) = @_;
    delete $unsettled{ 0 + $watched };
    for my $page ( @{ delete $watched->{pages} // return } ) {
        delete $page->[$MEMBERS]{ 0 + $watched };
        delete $tables[ $page->[$TABLE] ]{ $page->[$ADDRESS] } if !%{ $page->[$MEMBERS] };
    }
    return;
}

# Returns those that have changed, which are then no longer watched.
sub take_changed {
    my @changed;
    for my $table (@tables) {
        my @pages = grep { unpack( $_->[$READ], $_->[$SPAN_AT] ) ne $_->[$COPY] } values %{$table};
        for my $page (@pages) {
            my $now        = unpack $page->[$READ], $page->[$SPAN_AT];
            my $difference = ( "\0" x $page->[$FROM] . ( $now ^ $page->[$COPY] ) ) & $page->[$MASK];
            $page->[$COPY] = $now;
            push @changed, _take_members( $page, $difference ) if rindex $BLANK, $difference, 0;
        }
    }
    for my $key ( keys %unsettled ) {
        my $watched = $unsettled{$key};
        if    ( !is_unchanged( $watched->{fingerprint} ) )   { push @changed, delete $unsettled{$key} }
        elsif ( ++$watched->{times_true} >= $SETTLED_AFTER ) { _enter( delete $unsettled{$key} ) }
    }
    return @changed;
}

# Members may share bytes, so the mask keeps those of one that has left until they prove a false alarm.
sub _take_members {
    my ( $page, $difference ) = @_;
    my @changed =
      map { $_->[0] } grep { join( q{}, unpack $_->[1], $difference ) =~ tr/\0//c } values %{ $page->[$MEMBERS] };
    unwatch($_) for @changed;
    return @changed if @changed;
    $page->[$MASK] = $BLANK;
    for my $member ( values %{ $page->[$MEMBERS] } ) {
        substr $page->[$MASK], $1, $2, "\xff" x $2 while $member->[1] =~ /(\d+)a(\d+)/g;
    }
    return;
}

# The page at an address, with a span that has these bytes. Its other members have just been seen to be unchanged.
sub _page_over {
    my ( $table, $address, $from, $to ) = @_;
    my $page = $tables[$table]{$address} //= [ (undef) x 3, $PAGE, 0, $BLANK, {}, $table, $address ];
    return $page if $from >= $page->[$FROM] && $to <= $page->[$TO];
    $page->[$FROM] = $from if $from < $page->[$FROM];
    $page->[$TO]   = $to   if $to > $page->[$TO];
    @{$page}[ $READ, $SPAN_AT ] = ( 'P' . ( $page->[$TO] - $page->[$FROM] ), pack $POINTER, $address + $page->[$FROM] );
    $page->[$COPY] = unpack $page->[$READ], $page->[$SPAN_AT];
    return $page;
}

sub _enter {
    my ($watched) = @_;
    my $pages = $watched->{pages} = [];
    for my $half ( 0, 1 ) {
        my ( $template, $pointers ) = @{ $watched->{fingerprint} }[ 3 * $half, 3 * $half + 1 ];
        my ( undef, @lengths ) = split /P/, $template;
        for my $address ( unpack "$POINTER*", $pointers ) {
            for ( my $left = shift @lengths ; $left > 0 ; ) {
                my $at     = $address % $PAGE;
                my $length = $at + $left > $PAGE ? $PAGE - $at : $left;
                my $page   = _page_over( $half, $address - $at, $at, $at + $length );
                my $member = $page->[$MEMBERS]{ 0 + $watched } //= do { push @{$pages}, $page; [ $watched, q{} ] };
                $member->[1] .= "\@${at}a$length";
                substr $page->[$MASK], $at, $length, "\xff" x $length;
                ( $address, $left ) = ( $address + $length, $left - $length );
            }
        }
    }
    return;
}

1;
