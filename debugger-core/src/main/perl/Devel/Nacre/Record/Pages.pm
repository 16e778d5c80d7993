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
my $READ  = "P$PAGE";
my $BLANK = "\0" x $PAGE;

# Entering a fingerprint costs about as much as comparing it this many times.
my $SETTLED_AFTER = 12;

# A page is an array of these. Its members are, by address, what is watched and a template for its bytes.
my ( $POINTER_AT, $COPY, $MASK, $MEMBERS, $TABLE ) = ( 0 .. 4 );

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
        delete $tables[ $page->[$TABLE] ]{ $page->[$POINTER_AT] } if !%{ $page->[$MEMBERS] };
    }
    return;
}

# Returns those that have changed, which are then no longer watched.
sub take_changed {
    my @changed;
    for my $table (@tables) {
        my @pages = grep { unpack( $READ, $_->[$POINTER_AT] ) ne $_->[$COPY] } values %{$table};
        for my $page (@pages) {
            my $now        = unpack $READ, $page->[$POINTER_AT];
            my $difference = ( $now ^ $page->[$COPY] ) & $page->[$MASK];
            $page->[$COPY] = $now;
            push @changed, _take_members( $page, $difference ) if $difference ne $BLANK;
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
                my $start  = pack $POINTER, $address - $at;
                my $page   = $tables[$half]{$start} //= [ $start, unpack( $READ, $start ), $BLANK, {}, $half ];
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
