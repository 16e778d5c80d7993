package Devel::Nacre::Internals::Faults;

# Keeps the agent's own faults apart from the program's exceptions, and from costing a whole answer.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::OwnCode   is_agent_file
  Internals::SigHooks  %real_sig
);

# What a sub returns, or nothing if it dies. The program's __DIE__ hook does not hear of that.
sub attempt {
    my ( $work, @arguments ) = @_;
    local $SIG{__DIE__} if $SIG{__DIE__};    ## no critic (ProhibitConditionalDeclarations)
    return eval { $work->(@arguments) };
}

# Whether an exception that has ended the agent's work is the program's, and no fault.
sub is_programs_error {
    my ($error) = @_;
    return !( ref $error eq 'HASH' && exists $error->{code} ) if ref $error;
    return !grep { is_agent_file($_) } $error =~ / at (.*) line \d/g;
}

# The program's hook has heard of it already.
sub rethrow {
    my ($error) = @_;
    local $real_sig{__DIE__};
    die $error;
}

1;
