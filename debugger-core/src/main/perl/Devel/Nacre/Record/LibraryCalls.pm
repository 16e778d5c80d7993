package Devel::Nacre::Record::LibraryCalls;

# Carries a forecast through the first statements of a library, which are no steps. A short call, such as that of an accessor,
# then needs no scan after it.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts  running_statement
  Internals::Memory    fill_of reference_to
  Internals::Types     $SVt_PVAV
  Record::Activations  locate
  Record::Forecast     %written forecast outcome_at
  Record::Nodes        %node %slot_with
);

# Following this many costs about as much as a scan.
my $MOST_STATEMENTS = 16;

# For how many of its runs a statement's calls are not followed, once that has been in vain.
my $RUNS_SKIPPED = 50;

# How many more statements may be followed before the next step. DB::DB reads it.
our $statements_left;

my $CALLS_KEPT = 10_000;

my ( $last_step, $has_followed, %is_called );

# Call it at each step, with what Activations::locate has returned, if anything.
sub note_step {
    my ( $was_scanned, $activation, $statement ) = @_;
    if ($was_scanned) {
        $last_step->{runs_skipped} = $RUNS_SKIPPED if $has_followed;

        # A library's call that was not followed all the way may be another than the one that was seen.
        delete $activation->{outer} if $activation && $activation->{outer} && $activation->{outer}{is_library};
    }
    ( $last_step, $has_followed ) = ( $statement, 0 );
    $statements_left = !$statement || $statement->{runs_skipped}-- > 0 ? 0 : $MOST_STATEMENTS;
    return;
}

# Takes the address of the program's $_. Returns whether the forecast holds, and now covers this statement.
sub follow_library {
    my ($topic) = @_;
    return 0 if !$has_followed && _is_first_call();
    $statements_left--;
    $has_followed = 1;
    my ( $activation, $statement ) = locate() or return 0;
    $activation->{is_library} = 1;
    return 1 if $statement->{is_signature} && !$statement->{is_entry};
    return 0 if $activation->{kind} ne 'SUB' || outcome_at( $activation, $statement, $topic );
    my ( $values,      $slots )      = @written{qw(values slots)};
    my ( $value_count, $slot_count ) = ( scalar @{$values}, scalar @{$slots} );
    forecast( $activation, $statement->{first_op}, $topic );

    # What a library's own data lets go of may be freed, and nothing recorded would tell.
    return 0 if grep { !$node{$_} && !$slot_with{$_} && _may_hold($_) } @{$values}[ $value_count .. $#{$values} ];
    return !grep     { !$node{ $_->[0] } && !$_->[2] && $_->[0] != $activation->{args} }
      @{$slots}[ $slot_count .. $#{$slots} ];
}

# Reading a sub's ops takes longer than a scan, and most subs are called only once.
sub _is_first_call {
    %is_called = () if keys %is_called > $CALLS_KEPT;
    my ($statement) = running_statement();
    return !$is_called{$statement}++;
}

sub _may_hold {
    my ($address) = @_;
    my $flags     = B::SV::FLAGS( \$address );
    my $type      = $flags & 0xff;
    return
        $type < $SVt_PVAV      ? $flags & B::SVf_ROK
      : $type == $SVt_PVAV     ? fill_of($address) >= 0
      : $type == $SVt_PVAV + 1 ? scalar %{ reference_to($address) }
      :                          1;
}

1;
