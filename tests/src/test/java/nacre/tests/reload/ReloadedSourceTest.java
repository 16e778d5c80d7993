package nacre.tests.reload;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import nacre.core.recording.Recording;
import nacre.protocol.data.Location;
import nacre.protocol.data.Setting;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** What the debugger shows, and where it stops, once a file has two texts. */
class ReloadedSourceTest {
  private static final String PROGRAM =
      """
      «¦# one
      # two
      ¦# one
      »my $outer = 'o';
      sub work {
          my $n = shift;
          if ($n == 1) { STOP; }
          print '«old¦new¦newer»';
          print "-$n ";
      }
      sub counter { CORE::state $count;
          ++$count;
      }
      work(1);
      counter();
      work(2);
      print '«end¦END»';
      """;

  @EveryPerl
  void aRunningCallIsShownInItsOldText(Debuggee debug) {
    new Edited(debug).start(PROGRAM).reload().contains("frame 0 goes on with its old source");
    debug.type("n").contains("prog.pl (before reload 1):5", "print 'old';");
    debug.type("l 1").contains("my $outer");
    debug.type("up").contains("prog.pl:13", "work(1);");
  }

  @EveryPerl
  void theHeaderOfAnOldAnonymousSubNamesItsTextOnce(Debuggee debug) {
    new Edited(debug).start("my $f = sub {\n  STOP;\n  print '«old¦new»';\n};\n$f->();\n").reload();
    debug.type(".").startsWith("main::__ANON__(prog.pl (before reload 1):2):");
  }

  @EveryPerl
  void aBreakpointStopsInTheOldCallAndInTheNew(Debuggee debug) {
    Edited program = new Edited(debug).start(PROGRAM);
    debug.type("b 6");
    program.reload().contains("The breakpoint at prog.pl:6 follows its line to 8.");
    debug.type("c").contains("prog.pl (before reload 1):6", "print \"-$n \";");
    debug.type("c").contains("(prog.pl:8)", "print \"-$n \";");
    debug.type("p \"$n $outer\"").isEqualTo("2 o\n");
  }

  @EveryPerl
  void breakpointsInCodeThatWasNotCompiledAgainFollowTwoEdits(Debuggee debug) {
    Edited program = new Edited(debug).start(PROGRAM);
    debug.type("b 9", "b 13");
    program.reload();
    program.reload();
    debug.type("c").contains("main::counter(prog.pl:10)", "++$count;");
    debug.type("c").contains("(prog.pl:14)", "work(2);");
  }

  @EveryPerl
  void aBreakpointOnASubMovesToItsNewBody(Debuggee debug) {
    Edited program = new Edited(debug).start(PROGRAM);
    debug.type("b work");
    program.reload();
    debug.type("c").contains("main::work(prog.pl:5)", "my $n = shift;");
  }

  @EveryPerl
  void aBreakpointCanBeSetInTheOldText(Debuggee debug) {
    new Edited(debug).start(PROGRAM).reload();
    debug.type("b 6", "c").contains("prog.pl (before reload 1):6");
  }

  @EveryPerl
  void aChangedStatementOutsideSubsIsShownAsItWillRun(Debuggee debug) {
    new Edited(debug).start(PROGRAM).reload().contains("Not applied: line 16.");
    debug.type("up", "c 16").contains("prog.pl (before reload 1):14", "print 'end';");
  }

  @EveryPerl
  void aRestartDoesNotMoveABreakpointAgain(Debuggee debug) {
    Edited program = new Edited(debug).start(PROGRAM);
    debug.type("b 12");
    program.reload();
    debug.type("R").doesNotContain("follows");
    debug.type("c").contains("(prog.pl:14)", "counter();");
  }

  @EveryPerl
  void anUnchangedOrUnknownFileIsSaidToBe(Debuggee debug) {
    new Edited(debug).start(PROGRAM);
    debug.type("reload").isEqualTo("No loaded file has changed.\n");
    debug.type("reload prog.pl").isEqualTo("prog.pl has not changed.\n");
    debug.type("reload No.pm").isEqualTo("No file matching 'No.pm' is loaded.\n");
  }

  @EveryPerl
  void aModuleIsReloadedByItsName(Debuggee debug) {
    new Edited(debug)
        .file("Shop.pm", "package Shop;\nsub total { «1¦2» }\n1;\n")
        .start("use lib '.';\nuse Shop;\nSTOP;\n")
        .edit();
    debug.type("reload Shop").contains("changed Shop::total");
  }

  @EveryPerl
  void aRetryIsNotAdvisedForACallThatHasNoCopy(Debuggee debug) {
    new Edited(debug)
        .start("sub total {\nSTOP;\n«1¦2» }\ntotal();\n")
        .reload()
        .contains("It cannot be started again.")
        .doesNotContain("'retry'");
  }

  @EveryPerl
  void aFileThatIsBeingCompiledIsRefused(Debuggee debug) {
    Edited program = new Edited(debug).start("sub one { «1¦2» }\nBEGIN { STOP; }\nprint one();\n");
    program.reload().contains("Perl is still compiling prog.pl", "Nothing was changed.");
    program.endsWith("1");
  }

  @EveryPerl
  void eachRecordedStepHasTheTextThatItRan(Debuggee debug) {
    Edited program = new Edited(debug.with(Setting.RECORD, Recording.STATEMENTS)).start(PROGRAM);
    program.reload();
    program.endsWith("old-1 new-2 end");
    Recording recording = debug.session().recording().orElseThrow();
    List<String> ran =
        IntStream.range(0, recording.size())
            .mapToObj(recording::state)
            .flatMap(
                state ->
                    state.stack(0, 1).frames().stream()
                        .map(
                            frame -> {
                              Location at = frame.location();
                              return state.source(at.file()).lines().get(at.line() - 1).strip();
                            }))
            .toList();
    assertThat(ran)
        .containsSubsequence(
            "my $outer = 'o';",
            "work(1);",
            "my $n = shift;",
            "print 'old';",
            "counter();",
            "++$count;",
            "work(2);",
            "my $n = shift;",
            "print 'new';",
            "print 'end';");
  }
}
