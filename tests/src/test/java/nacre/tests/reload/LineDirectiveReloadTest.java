package nacre.tests.reload;

import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** Reloads of files whose lines perl numbers by {@code #line} directives. */
class LineDirectiveReloadTest {
  @EveryPerl
  void subsHaveTheFilesAndLinesThatTheDirectivesGive(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .file(
                "Lib.pm",
                """
            package Lib;
            my $n = 7 + time - time;
            sub plain { «$n¦__FILE__ . __LINE__ . $n» }
            #line «100¦200»
            sub moved { __LINE__ }
            sub changed { «1¦__LINE__¦-__LINE__» }
            our $rule = sub {
            #line 5 "grammar.y"
                «$n¦__FILE__ . __LINE__ . $n¦"again $n"»
            };
            sub foreign { «1¦__FILE__ . __LINE__ . $n» }
            1;
            """)
            .start(
                """
            use Lib;
            STOP;
            print join '|', Lib::plain(), Lib::moved(), Lib::changed(), $Lib::rule->(), Lib::foreign();
            """);
    program
        .reload()
        .contains("changed Lib::plain, Lib::changed, the sub at line 7 and Lib::foreign.");
    program.reload().contains("changed Lib::changed and the sub at line 7.");
    debug.type("reload").isEqualTo("No loaded file has changed.\n");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void aBreakpointFollowsItsLineAsPerlNumbersIt(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            my $n = 3;
            #line 50
            sub work {
            «¦    my $added = $n;
            »    print 'work';
            }
            STOP;
            work();
            """);
    debug.type("b 51");
    program.reload().contains("The breakpoint at prog.pl:51 follows its line to 52.");
    debug.type("c").contains("main::work(prog.pl:52)", "print 'work';");
    debug.type("p $added").isEqualTo("3\n");
  }

  @EveryPerl
  void aScriptThatNamesAnotherFileThroughoutIsReloaded(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            #line 1 "source.in"
            my $n = 3 + time - time;
            sub work { «1¦$n . __FILE__» }
            STOP;
            print work();
            """);
    program.reload().contains("changed main::work.");
    program.endsAsAFreshRunDoes();
  }

  @EveryPerl
  void theLinesOfAFileThatOnlyADirectiveNamesAreThoseThatRun(Debuggee debug) {
    Edited program =
        new Edited(debug)
            .start(
                """
            my $calls;
            #line 10 "rules.in"
            sub fee {
            «¦    my $added = 1;
            »    if (!$calls++) { STOP; }
                return «'old'¦'new'»;
            }
            fee() for 1, 2;
            """);
    program.reload().contains("changed main::fee.");
    debug.type("n").contains("rules.in (before reload 1):12", "return 'old';");
    debug.type("b rules.in:13", "c").contains("rules.in:13", "return 'new';");
  }
}
