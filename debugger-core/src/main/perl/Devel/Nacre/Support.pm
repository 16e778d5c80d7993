package Devel::Nacre::Support;

# Says what is lost on a perl whose structures the agent has not understood.

use v5.26;
use Devel::Nacre::Inert qw(Layout::%is_known Link::notify);

sub tell_losses {
    my @lost = (
        Devel::Nacre::Contexts::are_known()         ? () : 'lexicals and arguments, nor a trace of calls',
        Devel::Nacre::Temporaries::are_understood() ? () : 'returned values',
        $is_known{backreferences}                   ? () : 'subs that no name leads to',
    );
    my @text = (
        @lost             ? 'It cannot show ' . join( ', nor ', @lost ) . q{.} : (),
        $is_known{bodies} ? ()                                                 : 'Recording is slower.'
    ) or return;
    return notify( Logged => { text => "Nacre does not understand all the structures of this perl. @text" } );
}

1;
