package Devel::Nacre::Entry::Limitations;

# Says what is lost on a perl whose structures the agent has not understood.

use v5.26;
use Devel::Nacre::Pragma qw(
  Internals::Contexts   are_contexts_known
  Internals::Layout     %is_known
  Transport::Link       notify
  Control::Temporaries  are_temporaries_understood
);

sub report_limitations {
    my @lost = (
        are_contexts_known()         ? () : 'lexicals and arguments, nor a trace of calls',
        are_temporaries_understood() ? () : 'returned values',
        $is_known{backreferences}    ? () : 'subs that no name leads to',
        $is_known{sizes}             ? () : 'the sizes of values',
    );
    my @text = (
        @lost             ? 'It cannot show ' . join( ', nor ', @lost ) . q{.} : (),
        $is_known{bodies} ? ()                                                 : 'Recording is slower.'
    ) or return;
    return notify( Logged => { text => "Nacre does not understand all the structures of this perl. @text" } );
}

1;
