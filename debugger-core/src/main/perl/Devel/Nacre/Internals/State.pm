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

# Has the next statement, whatever it is, come to the agent. $DB::single is left to the program.
sub ask_attention {
    $now{quick} = undef;
    $DB::signal = 2;
    return;
}

1;
