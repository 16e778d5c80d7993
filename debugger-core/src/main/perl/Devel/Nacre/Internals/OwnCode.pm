package Devel::Nacre::Internals::OwnCode;

# Tells the agent's code from the program's, and compiles more of it while the program runs.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::SigHooks  %real_sig
);

my $PREFIX      = __FILE__ =~ s{/Internals/OwnCode[.]pm\z}{}r;
my $SOURCE_NAME = 'Devel/Nacre/typed';

sub is_agent_file {
    my ($file) = @_;
    return rindex( $file, $PREFIX, 0 ) == 0;
}

# Runs source as a file. A string eval would use up a number, and so rename the program's own evals.
sub run_source {
    my ($source) = @_;
    local $real_sig{__DIE__};
    local @INC = ( sub { $_[1] eq $SOURCE_NAME ? \$source : () }, @INC );
    my $glob   = sprintf '_</loader/0x%x/%s', $INC[0], $SOURCE_NAME;
    my $result = do $SOURCE_NAME;
    delete $INC{$SOURCE_NAME};

    # A perl without threads makes a glob for every file. With hooks on, the caller wants its lines.
    delete $main::{$glob} if !$^P;
    return $result;
}

# The same, as a part of the agent, whose statements and frames are hidden.
sub run_own_source {
    my ($source) = @_;
    return run_source( qq{#line 1 "${\ __FILE__}"\n} . $source );
}

1;
