package Devel::Nacre::Control::Workarounds;

# For modules that would end the program under a debugger.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Compartments  $has_compartment_copies
  Internals::Ops           index_of
  Internals::Stashes       code_named lines_of stash_of
  Inspect::Frames          frame
  Inspect::Lexicals        args_seen_by
  Inspect::Statements      owner_of
  Control::Placement       add_spot
);

my $NO_OPTIMISING = 0x04;
my $is_optimising;

my $safe = { on_hit => \&_prepare_compartment, spots => [] };

# Coro starts a coroutine with "&{+shift}" on a bare sub, which a block that has not been optimised
# away would copy, and perl then dies. So Coro's own subs are optimised.
sub work_around_coro {
    my ($name) = @_;
    my $is_coro = rindex( $name, '::' ) == 4 && rindex( $name, 'Coro::', 0 ) == 0 && $name ne 'Coro::BEGIN';
    return if !( $is_coro xor $is_optimising );
    $is_optimising = $is_coro;
    $^P ^= $NO_OPTIMISING if $^P;    ## no critic (RequireLocalizedPunctuationVars)
    return;
}

# An older Safe names each compartment's %SIG. Perl then forgets every signal handler, and exits at
# the next signal, which would be Nacre's. A glob that is there already has no such effect. This sub of
# Safe's is given the compartment's name before any code is compiled in it.
sub work_around_safe {
    my ($file) = @_;
    return if $file !~ m{/Safe[.]pm\z} || @{ $safe->{spots} };
    return if !grep { index( $_, 'q[local *SIG' ) >= 0 } @{ lines_of($file) // [] };
    my $cv      = B::svref_2object( code_named('Safe::lexless_anon_sub') // return );
    my ($first) = @{ index_of( $cv->ROOT, $cv->PADLIST )->{statements} } or return;
    return add_spot( $safe, { %{$first}, owner => owner_of($cv) } );
}

sub _prepare_compartment {
    my $root = args_seen_by( frame(0) )->[0];
    no strict 'refs';
    return !$has_compartment_copies && stash_of($root) && \*{"${root}::SIG"};
}

1;
