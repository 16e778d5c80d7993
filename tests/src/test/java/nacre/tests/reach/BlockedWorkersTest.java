package nacre.tests.reach;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import nacre.protocol.data.Motion;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Workers that wait in a system call: listing them, and switching to them. */
@EnabledOnOs(OS.LINUX)
class BlockedWorkersTest {
  /** A worker that waits for a byte from its parent, in the way that is filled in. */
  private static final String FAMILY =
      """
      use POSIX (); $| = 1; pipe my $r, my $w;
      if (!fork) {
          my $got = %s;
          print "got $got";
          exit;
      }
      $DB::single = 1;
      syswrite $w, "x\\n"; wait;
      """;

  /** No signal reaches it, as none does a library that retries its calls. */
  private static final String DEAF =
      "do { my ($all, $old) = map POSIX::SigSet->new, 1, 2; $all->fillset;"
          + " POSIX::sigprocmask(POSIX::SIG_BLOCK, $all, $old); my $line = <$r>;"
          + " POSIX::sigprocmask(POSIX::SIG_SETMASK, $old); $line }";

  @RegisterExtension final Debuggee debug = Debuggee.inTerminal();

  @Test
  void aWorkerOfALaunchedProgramIsStoppedInItsRead() {
    debug.startAtPrompt(FAMILY.formatted("<$r>"));
    debug.type("c");
    RunPrompt.awaitListed(debug, "is blocked in readline at prog.pl:3");
    debug.type("target 2").contains("Target 2", "main::(prog.pl:3)");
  }

  @EveryPerl
  void aWorkerIsStoppedInACallThatThenGoesOn(Debuggee perl) {
    assumeTrue(!perl.perl.endsWith("bsd-perl"), "only on Linux does the call go on after a stop");
    perl.file("prog.pl", FAMILY.formatted("sysread($r, my $byte, 1) // $!"));
    RunPrompt.run(perl, "perl", "prog.pl");
    perl.type("c");
    RunPrompt.awaitListed(perl, "is blocked in sysread at prog.pl:3");
    perl.type("target 2").contains("Target 2", "main::(prog.pl:3)");
    perl.type("T").isEmpty();
    assertThat(perl.print("getppid")).isEqualTo(String.valueOf(perl.pid()));
    perl.type("c").contains("Target 1");
    assertThat(perl.finish()).isZero();
    assertThat(perl.out()).isEqualTo("got 1");
  }

  @Test
  void aBreakpointIsPlacedInABlockedProgramWhoseCallGoesOn() {
    debug.file("prog.pl", "my $got = sysread(STDIN, my $byte, 1) // $!;\n1;\n");
    RunPrompt.run(debug, "perl", "prog.pl");
    debug.selection().resume(Motion.CONTINUE);
    Listener.until(() -> debug.session().targets().get(0).blocked().get().isPresent());
    int id = debug.breakAt(2).id();
    Listener.until(() -> !debug.session().breakpoints().withId(id).orElseThrow().isPending());
    debug.session().input().orElseThrow().send("x");
    debug.stop();
    assertThat(debug.print("$got")).isEqualTo("1");
  }

  @Test
  void listingDoesNotCutASleepShort() {
    debug.startAtPrompt(FAMILY.formatted("sleep 1000"));
    debug.type("c");
    RunPrompt.awaitListed(debug, "is blocked in sleep at prog.pl:3");
    debug.type("targets").contains("is blocked in sleep at prog.pl:3");
    assertThat(debug.out()).isEmpty();
  }

  @Test
  void theParentDoesNotAnswerForAWorkerThatCannotBePaused() {
    switchToADeafWorker();
    debug.type("p $$").contains("is running");
    debug.type("targets").contains("* Target 2");
  }

  @Test
  void aPauseThatFailedDoesNotStopTheWorkerLater() {
    switchToADeafWorker();
    debug.type("c").contains("Target 1", "prog.pl:8");
    debug.type("c").contains("Debugged program terminated");
    debug.awaitOutput("got x");
  }

  @Test
  void aChildThatEndsInAnEvaluationIsNotTheWholeProgram() {
    debug.startAtPrompt(
        "if (!fork) {\n  $DB::single = 1;\n  exit;\n}\nwait;\n$DB::single = 1;\n1;\n");
    debug
        .type("c", "kill KILL => $$")
        .contains("Target 2 (process", "has ended.")
        .doesNotContain("The program has ended");
  }

  private void switchToADeafWorker() {
    debug.startAtPrompt(FAMILY.formatted(DEAF));
    debug.type("c");
    RunPrompt.awaitListed(debug, "is blocked in readline");
    debug
        .type("target 2")
        .matches(
            "Target 2 .* could not be paused: it is blocked in readline at prog.pl:3. It runs on.\n");
  }
}
