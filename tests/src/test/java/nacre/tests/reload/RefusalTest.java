package nacre.tests.reload;

import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** What a reload cannot apply, and that the program is then as it was. */
class RefusalTest {
  @EveryPerl
  void aSyntaxErrorInOneFileChangesNoFile(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .file(
                "Lib.pm",
                """
            package Lib;
            sub two { «2¦2 + ) ;» }
            1;
            """)
            .start(
                """
            use Lib;
            «¦use List::Util 'sum';»
            sub one { «1¦100» }
            «¦sub added { 1 }»
            STOP;
            print one(), Lib::two(), grep { exists &$_ } qw(added sum);
            """);
    program.reload().contains("syntax error at Lib.pm line 2", "Nothing was changed.");
    program.endsWith("12");
  }

  @EveryPerl
  void aMissingBraceChangesNothing(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            sub one { «1¦100» }
            sub two { «2 }¦2»
            STOP;
            print one();
            """);
    program.reload().contains("syntax error at prog.pl line 2", "Nothing was changed.");
    program.endsWith("1");
  }

  @EveryPerl
  void aSyntaxErrorOutsideSubsChangesNothing(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            sub one { «1¦100» }
            my $x = «1¦»;
            STOP;
            print one();
            """);
    program.reload().contains("syntax error at prog.pl line 2", "Nothing was changed.");
    program.endsWith("1");
  }

  @EveryPerl
  void aMendedErrorIsAppliedWithWhatCameWithIt(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            use strict;
            sub one { «1¦100» }
            sub two { «2¦$typo¦200» }
            STOP;
            print one(), two();
            """);
    program.reload().contains("Global symbol \"$typo\"", "line 3");
    program.reload().contains("changed main::one and main::two");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aVariableThatPerlHasFreedIsNotMadeUp(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .file(
                "Lib.pm",
                """
            package Lib;
            my $started = time;
            sub one { «1¦100» }
            sub two { «2¦$started» }
            1;
            """)
            .start(
                """
            use Lib;
            STOP;
            print Lib::one(), Lib::two();
            """);
    program
        .reload()
        .contains(
            "Lib::two uses $started, which was freed at the end of its scope",
            "Nothing was changed.");
    program.endsWith("12");
  }

  @EveryPerl
  void aLoopsVariableThatAClosureDidNotCaptureIsNotMadeUp(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            my @subs;
            for my $n (1, 2) { push @subs, sub { «0¦$n» } }
            STOP;
            print map { $_->() } @subs;
            """);
    program.reload().contains("the sub at line 2 uses $n, which was a new variable each time");
    program.endsWith("00");
  }

  @EveryPerl
  void aNewVariableWhoseValueTakesCodeIsNotMadeUp(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            «¦my $handle = print 'ran';»
            sub one { «1¦$handle» }
            STOP;
            print one();
            """);
    program.reload().contains("main::one uses $handle, which is new");
    program.endsWith("1");
  }

  @EveryPerl
  void codeOutsideSubsAndRemovedSubsAreNamed(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            my $limit = «1¦2»;
            «sub gone { 'still' }¦»
            sub one { «1¦"limit $limit"» }
            «$limit += 0;¦»
            STOP;
            print one(), gone();
            «¦print 'never';»
            """);
    program
        .reload()
        .contains(
            "changed main::one",
            "Not applied: lines 1 and 7.",
            "main::gone is gone from the file",
            "Not removed: the code outside subs that was on line 4.");
    program.endsWith("limit 1still");
  }

  @EveryPerl
  void aSecondCompilationThatFailsLeavesTheNewBody(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            sub one { «1¦BEGIN { die 'again' if $::times++ } 100» }
            STOP;
            print one();
            """);
    program.reload().startsWith("Reloaded").contains("main::one is new, but cannot be stepped");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aLexicalSubThatIsRunningIsRefused(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            use v5.26;
            my sub work { if (!$::calls++) { STOP; } '«old¦new» ' }
            print work(), work();
            """);
    program.reload().contains("work is running", "Nothing was changed.");
    program.endsWith("old old ");
  }

  @EveryPerl
  void changedDataIsNamed(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            STOP;
            print <DATA>;
            __DATA__
            «old¦new»
            """);
    program.reload().contains("Not applied: what follows __DATA__.");
    program.endsWith("old\n");
  }

  @EveryPerl
  void anEditedSubAmongAlikeStatementsIsNamedIfItCannotBePaired(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            push @::hooks, sub { «1¦10» };
            push @::hooks, sub { 2 };
            «¦push @::hooks, sub { 3 };»
            STOP;
            print map { $_->() } @::hooks;
            """);
    program.reload().contains("Not applied: lines 1 and 3.");
    program.endsWith("12");
  }

  @EveryPerl
  void aClosureThatABlockWillMakeAgainIsNamed(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .file(
                "Lib.pm",
                """
            package Lib;
            sub lazy (&) { $_[0] }
            our $maker = lazy {
                my $n = shift;
                my $made =
                  sub { "«old¦new»$n" };
                $made;
            };
            """)
            .start(
                """
            use Lib;
            my $early = $Lib::maker->(1);
            STOP;
            print $early->(), $Lib::maker->(2)->();
            """);
    program.reload().contains("new copies of the sub at line 6 will have the old code");
    program.endsWith("new1old2");
  }
}
