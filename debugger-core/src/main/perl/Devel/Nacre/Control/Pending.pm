package Devel::Nacre::Control::Pending;

# The reasons to stop that have come up between two statements, and wait for the next.

use v5.26;
use Devel::Nacre::Pragma;

# How often the user has asked for a pause since the last stop.
our $pauses_asked;

# Whether the program's first statement is to be stopped at, and has not been reached.
our $is_entry_due;

# Undef, or a list of hashes of a breakpoint, and perhaps the reason and note for its stop.
our $due_hits;

# Returns how often it had been asked for before.
sub count_pause { return $pauses_asked++ }

sub ensure_pause {
    $pauses_asked ||= 1;
    return;
}

sub clear_pause {
    $pauses_asked = 0;
    return;
}

sub set_entry_due {
    ($is_entry_due) = @_;
    return;
}

sub add_due_hit {
    my (%hit) = @_;
    push @{$due_hits}, \%hit;
    return;
}

# Has a sub called before the next statement, by way of an internal breakpoint.
sub call_at_next_statement {
    my ($work) = @_;
    return add_due_hit( breakpoint => { on_hit => $work } );
}

sub take_due_hits {
    my $hits = $due_hits or return;
    undef $due_hits;
    return @{$hits};
}

# For a new child, to which its parent's mean nothing, and for a program that is left to itself.
sub clear_pending {
    ( $pauses_asked, $is_entry_due, $due_hits ) = ();
    return;
}

1;
