package Devel::Nacre::Internals::Faults;

# Keeps a fault in reading one value from costing the whole answer.

use v5.26;
use Devel::Nacre::Pragma;

# What a sub returns, or nothing if it dies. The program's __DIE__ hook does not hear of that.
sub attempt {
    my ( $work, @arguments ) = @_;
    local $SIG{__DIE__} if $SIG{__DIE__};    ## no critic (ProhibitConditionalDeclarations)
    return eval { $work->(@arguments) };
}

1;
