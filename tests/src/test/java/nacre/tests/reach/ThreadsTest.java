package nacre.tests.reach;

import static nacre.tests.reach.ForksTest.awaitTargets;
import static nacre.tests.reach.ForksTest.selected;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import nacre.core.session.Status;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Site;
import nacre.protocol.data.StopInfo;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Perl's ithreads. */
class ThreadsTest {
  private static final String SQUARES =
      """
      use threads;
      sub square {
          my ($n) = @_;
          return $n * $n;
      }
      sub work {
          my $sum = square($_[0]);
          return $sum + 1;
      }
      print threads->create(\\&work, $_)->join, "\\n" for 3, 4;
      print "done\\n";
      """;

  private static final String SPINNING =
      """
      use threads; use threads::shared;
      my $go :shared;
      my $thread = async {
          syswrite STDOUT, 'spinning '; until ($go) { select undef, undef, undef, 0.01 }
          return 'woke';
      };
      print $thread->join;
      """;

  @RegisterExtension final Debuggee debug = Debuggee.inTerminal();

  @EveryPerl
  void aThreadStopsAtAnInheritedBreakpointAndSteps(Debuggee perl) {
    perl.needsThreads();
    perl.start(SQUARES);
    perl.breakAt(7);
    assertThat(perl.proceed().location().line()).isEqualTo(7);
    assertThat(selected(perl).interpreter().thread()).isEqualTo(1);
    assertThat(perl.lines(Motion.STEP_IN, 2)).containsExactly(3, 4);
    assertThat(perl.lexicals(0)).containsEntry("$n", "3");
    assertThat(perl.frames().get(1).location().sub()).isEqualTo("main::work");
    assertThat(perl.go(Motion.STEP_OUT).returned().values().get(0).text()).isEqualTo("9");

    perl.proceed();
    assertThat(perl.print("threads->tid")).isEqualTo("2");
    assertThat(perl.lines(Motion.STEP_OVER, 1)).containsExactly(8);
    perl.print("$sum = 99");
    assertThat(perl.finish()).isZero();
    assertThat(perl.out() + perl.err()).isEqualTo("10\n100\ndone\n");
    awaitTargets(perl, 1);
  }

  @EveryPerl
  void theParentsStepAndRunToSurviveItsThreads(Debuggee perl) {
    perl.needsThreads();
    perl.start(
        """
        use threads;
        sub run { threads->create(sub { my $x = 1; $x })->join }
        run() for 1 .. 7;
        run();
        print 'end';
        """);
    assertThat(perl.lines(Motion.STEP_OVER, 1)).containsExactly(4);
    assertThat(perl.runTo(5).location().line()).isEqualTo(5);
    assertThat(selected(perl).id()).isEqualTo(1);
    awaitTargets(perl, 1);
    assertThat(perl.finish()).isZero();
    assertThat(perl.err()).isEmpty();
  }

  @EveryPerl
  void aRunningThreadCanBePausedAndHearsOfLaterBreakpoints(Debuggee perl) {
    perl.needsThreads();
    perl.start(SPINNING);
    assumeTrue(!perl.perl.endsWith("bsd-perl"), "only Linux can signal one thread");
    perl.runTo(7);
    awaitTargets(perl, 2);
    perl.awaitOutput("spinning");
    perl.selection().selectTarget(2);
    perl.selection().pause();
    Listener.until(() -> perl.session().targets().get(1).status() instanceof Status.Stopped);
    perl.selection().selectTarget(1);
    perl.breakAt(5);
    perl.print("$go = 1");
    assertThat(perl.proceed().reason()).isEqualTo(StopInfo.Reason.PAUSE);
    assertThat(selected(perl).interpreter().thread()).isEqualTo(1);
    assertThat(perl.print("my $n; $n++ for 1 .. 5e6; $n")).isEqualTo("5000000");
    assertThat(perl.proceed().location().line()).isEqualTo(5);
    assertThat(perl.finish()).isZero();
    assertThat(perl.out() + perl.err()).isEqualTo("spinning woke");
  }

  @EveryPerl
  void exceptionsAreCaughtInThreadsWhoseCloneSubsAndDestructorsRunUndisturbed(Debuggee perl) {
    perl.needsThreads();
    perl.start(
        """
        use threads; use warnings;
        package Kept;
        my $cloned = 0;
        sub CLONE_SKIP { my $skip = 0; $skip }
        sub CLONE { $cloned++; 1 }
        sub DESTROY { local $SIG{__DIE__}; syswrite STDOUT, 'd' }
        our $kept = bless [];
        threads->create(sub {
            threads->create(sub { eval { die "deep $cloned\\n" } })->join;
            system 'true';
            1;
        })->join;
        """);
    perl.breakAt(Site.of(Site.Kind.DIE, "/deep/"));
    StopInfo stop = perl.proceed();
    assertThat(stop.thrown().text()).isEqualTo("deep 2\n");
    assertThat(perl.session().targets())
        .extracting(target -> target.interpreter().thread())
        .containsExactly(0, 1, 2);
    assertThat(perl.finish()).isZero();
    assertThat(perl.out() + perl.err()).isEqualTo("ddd");
  }

  @EveryPerl
  void aProgramCanBeEndedFromAStopInAThread(Debuggee perl) {
    perl.needsThreads();
    perl.start(SQUARES + "END { print 'tidied' }\n");
    perl.breakAt(4);
    perl.proceed();
    perl.selection().terminate();
    assertThat(perl.exit()).isZero();
    assertThat(perl.out()).endsWith("tidied").doesNotContain("done");
  }

  @Test
  void theCommandsListAndSwitchTargets() {
    debug.startAtPrompt(SPINNING);
    debug.type("e").isEqualTo("thread id: 0\n");
    debug.type("c 7");
    Listener.until(() -> debug.session().targets().size() == 2);
    debug.type("E").isEqualTo("thread ids: <0>, 1\n");
    debug
        .type("targets")
        .matches(
            """
            \\* Target 1 \\(prog.pl, process \\d+\\) is stopped at prog.pl:7
              Target 2 \\(prog.pl, process \\d+, thread 1\\) is running
            """);
    debug.type("target 3").isEqualTo("There is no target 3.\n");
    debug.type("b 5", "$go = 1");
    Listener.until(() -> debug.session().targets().get(1).status() instanceof Status.Stopped);
    debug.prompt().commandLine().awaitPrompt();
    assertThat(debug.prompt().shown())
        .contains("thread 1) is stopped at prog.pl:5. Use 'target 2'.");
    debug.type("target 2").matches("(?s)Target 2 .*thread 1\\):\nmain::.*prog.pl:5.*");
    debug.type("E").isEqualTo("thread ids: 0, <1>\n");
    debug.type("c").contains("Target 1", "main::(prog.pl:7)");
  }
}
