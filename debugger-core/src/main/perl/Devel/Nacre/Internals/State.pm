package Devel::Nacre::Internals::State;

# What the parts of the agent share.

use v5.26;
use Devel::Nacre::Pragma;

# busy        the agent is running, so statements are not the program's to stop at
# evaluating  it is running Perl for the user: 'typed' at a stop, or 'rule' for a condition or watch
# scene       what is known of this visit to the agent: frames, and the program's $@ and $!
# stopped     it is answering requests at a stop
# pause       the user has asked for a stop
# mail        requests have come that could not be read at once
# quick       a sub that is true when a statement needs no closer look
# to_leave    the temporaries that are to be left in the statement that is about to run
# compartment the agent is working inside a Safe compartment
# gone        the link is over, and the program is on its own
# guest       someone other than Nacre started the program
# offspring   this is a forked child or a later thread, which Ctrl-C does not pause by itself
# served      mod_perl runs the program, and a link lasts for one request
# ithread     this is a thread of the threads module, and not the main one
# leave_armed statements are forgotten without being disarmed
# nesting     how many typed expressions are being stepped through
# request     the id of the request that is being answered
# asking      the same, while it runs typed Perl that may stop and has not yet
our %now;

# By the names of nacre.protocol.data.Setting.
our %setting;

# %SIG, under a name that a "local *SIG" of the program's does not replace. The glob is shared, so
# that after "local %SIG" a hook is localized in the hash that the program has set it in.
our %real_sig;
*real_sig = *SIG;

my $PREFIX = __FILE__ =~ s{/Internals/State[.]pm\z}{}r;

sub is_agent_file {
    my ($file) = @_;
    return rindex( $file, $PREFIX, 0 ) == 0;
}

# What caller gives, as an array. For a format, perl gives the format itself in place of a name, and
# that cannot be copied: it comes as a reference.
sub caller_at {
    my ($level) = @_;
    return _with_name( caller $level + 1 );
}

sub _with_name {    ## no critic (RequireArgUnpacking)
    return [ @_[ 0 .. 2 ], \$_[3], @_[ 4 .. $#_ ] ] if @_ > 3 && ref \$_[3] eq 'FORMAT';
    return [@_];
}

# Has the next statement, whatever it is, come to the agent. $DB::single is left to the program.
sub ask_attention {
    $now{quick} = undef;
    $DB::signal = 2;
    return;
}

1;
