package Devel::Nacre::Internals::Attention;

# How closely the agent looks at the program's next statements. $DB::single is left to the program.

use v5.26;
use Devel::Nacre::Pragma;

# Whether DB::DB may let a statement pass after its quick tests, without a visit.
our $may_pass;

# Has the next statement, whatever it is, come to the agent.
sub ask_attention {
    $may_pass   = undef;
    $DB::signal = 2;
    return;
}

# Says whether every statement needs a visit, and else whether each needs the quick tests.
sub set_attention {
    my ( $needs_visit, $needs_tests ) = @_;
    $may_pass   = !$needs_visit;
    $DB::signal = $needs_visit || $needs_tests ? 2 : 0;
    return;
}

1;
