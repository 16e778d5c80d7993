package Devel::Nacre::Internals::FreeHooks;

# Runs a sub when a value is freed, without keeping it alive or touching its class. Perl clears a
# weak reference by assigning to it, and a tied scalar notices the assignment.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Compartments  share_with_compartments
  Internals::Native        weaken
);

my ( %tied_scalar, @fired, $last_id );

# Returns what remove_free_hook takes. The sub runs in the middle of the program, and should only take note.
# Hooks that have fired are removed here, so that none is untied while it runs.
sub add_free_hook {
    my ( $target, $action ) = @_;
    remove_free_hook($_) for splice @fired;
    weaken($target);
    tie $target, __PACKAGE__, $action, ++$last_id;
    $tied_scalar{$last_id} = \$target;
    return $last_id;
}

sub remove_free_hook {
    my ($id) = @_;
    my $scalar = delete $tied_scalar{ $id // return } or return;
    untie ${$scalar};
    return;
}

# Global destruction takes the objects behind ties away in no order.
sub remove_free_hooks {
    remove_free_hook($_) for keys %tied_scalar;
    return;
}

sub TIESCALAR {
    my ( $class, $action, $id ) = @_;
    return bless [ $action, $id ], $class;
}

sub FETCH { return }

sub STORE {
    my ($self) = @_;
    push @fired, $self->[1];
    return $self->[0]->();
}

share_with_compartments(__PACKAGE__);

1;
