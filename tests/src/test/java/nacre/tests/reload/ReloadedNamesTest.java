package nacre.tests.reload;

import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** What the names in a new body mean: the same as in a fresh run of the edited program. */
class ReloadedNamesTest {
  @EveryPerl
  void aCallDoesNotSeeThePrototypeOfALaterSub(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            «¦# a new line
            »sub ahead (\\@);
            my @two = (5, 6);
            sub moved { later(@two) . ref ahead(@two) }
            sub changed { «0¦later(@two)» }
            sub later ($) { "@_" }
            sub ahead (\\@) { $_[0] }
            sub last_one { «0¦later(@two)» }
            STOP;
            print join '|', moved(), changed(), last_one(), prototype 'later';
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aNewGlobalIsMadeThoughNoSubUsesItYet(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            «¦our $LIMIT = 5;»
            sub limit { «0¦0¦$LIMIT» }
            STOP;
            print limit();
            """);
    program.reload().startsWith("Reloaded");
    program.reload().contains("changed main::limit");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aVariableInTheHeadOfABlockBelongsToThatBlock(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            my $x = 'outer' . time * 0;
            if ((my $x = 'inner') ne '') { 1 }
            sub show { «0¦$x» }
            my @subs;
            EACH: for my $n (1, 2) { push @subs, sub { «$n¦$n * 2» } }
            my $n = 'file' . time * 0;
            sub other { «0¦$n» }
            STOP;
            print show(), other(), map { $_->() } @subs;
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aSubThatMovedKeepsAStateVariableHoweverItIsSpelt(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            «¦# a new line
            »sub count { CORE::state $n; ++$n }
            count();
            STOP;
            print count();
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void subsWithoutTheWordSubAreSubs(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            AUTOLOAD { «'old'¦$AUTOLOAD» }
            package Other;
            sub one { «1¦__PACKAGE__» }
            STOP;
            print main->missing, one();
            """);
    program.reload().contains("changed main::AUTOLOAD and Other::one.");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aPackageAfterTryAndCatchIsSeen(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .needsPerl(34)
            .start(
                """
            use feature 'try';
            no warnings;
            my $handler;
            try { die "first\\n" } catch ($error) { $handler = sub { «$error¦uc $error» } }
            package Other;
            sub one { «1¦__PACKAGE__» }
            STOP;
            print $handler->(), one();
            """);
    program.reload().contains("Other::one");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void builtinFunctionsAreImportedAsBefore(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .needsPerl(40)
            .file(
                "Lib.pm",
                """
            package Lib;
            use v5.40;
            use builtin 'inf';
            no warnings;
            «¦# a new line
            »sub moved { trim(' a ') }
            sub changed { «1¦reftype([]) . inf» }
            """)
            .start(
                """
            use Lib;
            STOP;
            print Lib::moved(), Lib::changed();
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void autodieHoldsForAFunctionThatWasNotUsedBefore(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .file(
                "Lib.pm",
                """
            package Lib;
            use autodie;
            sub used { open my $in, '<', '«a¦b»'; 'went on' }
            sub unused { «¦chdir 'missing';» 'went on' }
            1;
            """)
            .start(
                """
            use Lib;
            STOP;
            print eval { Lib::used() } // $@, eval { Lib::unused() } // $@, Lib->can('open') // '';
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aCallDoesNotSeeThePrototypeOfAModuleThatWasLoadedLater(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .file(
                "Late.pm",
                """
            package Late;
            sub count ($) { "@_" }
            1;
            """)
            .start(
                """
            «¦# a new line
            »sub moved { require Late; Late::count(@_) }
            moved();
            STOP;
            print moved(5, 6);
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aSubThatTheProgramHasReplacedStaysReplaced(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            no warnings;
            sub encode { «'slow'¦'slower'» }
            sub other { «1¦2» }
            *encode = sub { 'fast' };
            STOP;
            print encode(), other();
            """);
    program.reload().contains("The program has put another sub in the place of main::encode");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aSubThatWasRemovedCanComeBack(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            «sub back { 1 }¦¦sub back { 3 }»
            STOP;
            print back();
            """);
    program.reload().startsWith("Reloaded");
    program.reload().contains("added main::back");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aSubThatMovedKeepsAPrototypeThatTheProgramGaveIt(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            «¦# a new line
            »use Sub::Util 'set_prototype';
            sub moved (;@) { scalar @_ }
            set_prototype(';$', \\&moved);
            STOP;
            print prototype 'moved';
            """);
    program.reload().startsWith("Reloaded");
    program.endsAsAFreshRunDoes();
  }
}
