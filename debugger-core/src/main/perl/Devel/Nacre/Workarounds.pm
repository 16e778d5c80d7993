package Devel::Nacre::Workarounds;

# For modules that would end the program under a debugger.

use v5.26;
use Devel::Nacre::Inert qw(Stashes::stash_of);

my $NO_OPTIMISING = 0x04;
my $is_optimising;

# Coro starts a coroutine with "&{+shift}" on a bare sub, which a block that has not been optimised
# away would copy, and perl then dies. So Coro's own subs are optimised.
sub note_sub {
    my ($name) = @_;
    my $is_coro = rindex( $name, '::' ) == 4 && rindex( $name, 'Coro::', 0 ) == 0 && $name ne 'Coro::BEGIN';
    return if !( $is_coro xor $is_optimising );
    $is_optimising = $is_coro;
    $^P ^= $NO_OPTIMISING if $^P;    ## no critic (RequireLocalizedPunctuationVars)
    return;
}

# When Safe first names a compartment's %SIG, perl before 5.38 forgets every signal handler, and
# exits at the next signal. That would be Nacre's. A glob that is there already has no such effect.
sub prepare_compartment {
    my ($root) = @_;
    return if !stash_of($root);
    no strict 'refs';
    return \*{"${root}::SIG"};
}

1;
