package Devel::Nacre::Record::Watchlist;

# Finds which of many fingerprints are no longer true. A new one is compared by itself. One that has stayed true
# for a while is entered on the pages of memory that it covers, and after that costs next to nothing until it changes.
#
# What is watched is any hash with a fingerprint. This module keeps its keys "spans" and "times_true".

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Memory  is_unchanged
  Record::Pages      add_spans begin_comparison clear_pages owners_of_changes remove_spans
);

# Entering a fingerprint costs about as much as comparing it this many times.
my $SETTLED_AFTER = 24;

# The halves of a fingerprint (see ChangeDetector).
my @HALVES = ( 0, 1 );

# By address.
my ( %unsettled, %settled );

sub clear_watchlist {
    %unsettled = %settled = ();
    return clear_pages();
}

sub watch {
    my ($watched) = @_;
    unwatch($watched) if $watched->{spans};
    $watched->{times_true} = 0;
    $unsettled{ 0 + $watched } = $watched;
    return;
}

sub unwatch {
    my ($watched) = @_;
    my $id = 0 + $watched;
    delete $unsettled{$id};
    my $spans = delete $watched->{spans};
    remove_spans( $_, $id, $spans->[$_] ) for $spans && delete $settled{$id} ? @HALVES : ();
    return;
}

# Returns those that have changed, which are then no longer watched.
sub take_changed {
    my @changed;
    begin_comparison();
    for my $half (@HALVES) {
        my @found = @settled{ owners_of_changes($half) };
        unwatch($_) for @found;
        push @changed, @found;
    }
    for my $id ( keys %unsettled ) {
        my $watched = $unsettled{$id};
        if    ( !is_unchanged( $watched->{fingerprint} ) )   { push @changed, delete $unsettled{$id} }
        elsif ( ++$watched->{times_true} >= $SETTLED_AFTER ) { _settle($id) }
    }
    return @changed;
}

sub _settle {
    my ($id) = @_;
    my $watched = $settled{$id} = delete $unsettled{$id};
    $watched->{spans} = [ map { add_spans( $_, $id, @{ $watched->{fingerprint} }[ 3 * $_, 3 * $_ + 1 ] ) } @HALVES ];
    return;
}

1;
