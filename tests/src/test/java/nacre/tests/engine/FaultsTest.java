package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import nacre.core.session.Status;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Site;
import nacre.protocol.data.StopInfo;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** Whatever perl or typed Perl does, each request is answered and the session stays sound. */
class FaultsTest {
  private static final String LOOP = "$| = 1; my $x = 1;\nfor my $i (1 .. 3) {\n  $x++;\n}\n1;\n";
  private static final String FOR_EVER = "do { $| = 1; print 'stuck'; 1 while 1 }";

  private static BreakpointRule atLine3() {
    return BreakpointRule.at(Site.line(Debuggee.PROGRAM, 3));
  }

  @EveryPerl
  void perlGoesAwayInTheMiddleOfARequest(Debuggee perl) {
    record Way(String perl, int status) {}
    for (Way way :
        List.of(
            new Way("kill KILL => $$", 137),
            new Way("kill SEGV => $$; 1 while 1", 139),
            new Way("require POSIX; POSIX::_exit(7)", 7),
            new Way("exec 'perl', '-e', 'exit 8'", 8),
            new Way("exit 9", 9))) {
      perl.start(LOOP);
      assertThatThrownBy(() -> perl.evaluate(0, way.perl))
          .as(way.perl)
          .isInstanceOfSatisfying(
              DebugException.class, e -> assertThat(e.code()).isEqualTo(DebugException.Code.ENDED));
      await().until(() -> perl.selection().status() instanceof Status.Exited);
      assertThat(perl.exit()).isEqualTo(way.status);
      assertThatThrownBy(perl::frames).hasMessageContaining("ended");
    }
    assertThat(perl.start().location().line()).isEqualTo(1);
  }

  @EveryPerl
  void anExpressionThatExitsEndsAtTheLastStop(Debuggee perl) {
    perl.with(Setting.STOP_AT_END, 1).start(LOOP);
    assertThatThrownBy(() -> perl.evaluate(0, "exit 3")).hasMessageContaining("ended the program");
    await()
        .until(
            () ->
                perl.selection().status() instanceof Status.Stopped at
                    && at.info().reason() == StopInfo.Reason.END);
    assertThat(perl.print("6 * 7")).isEqualTo("42");
    assertThat(perl.finish()).isEqualTo(3);
  }

  @EveryPerl
  void anExpressionCannotJumpIntoTheProgram(Debuggee perl) {
    perl.start(LOOP);
    perl.runTo(3);
    for (String jump :
        List.of("last", "next", "goto NOWHERE", "die []", "}", "sub r { r() } r()")) {
      assertThat(perl.evaluate(0, jump).error()).as(jump).isNotBlank();
    }
    assertThat(perl.print("$i")).isEqualTo("1");
    assertThat(perl.finish()).isZero();
  }

  @EveryPerl
  void anExpressionThatNeverReturnsIsInterrupted(Debuggee perl) throws Exception {
    for (String endless : List.of(FOR_EVER, "$| = 1; print 'stuck'; <STDIN>")) {
      perl.start(LOOP);
      CompletableFuture<Evaluation> result =
          CompletableFuture.supplyAsync(() -> perl.evaluate(0, endless));
      perl.awaitOutput("stuck");
      await().pollInterval(Duration.ofMillis(100)).until(() -> pauseUnless(perl, result));
      assertThat(result.get(1, TimeUnit.MINUTES).error()).isEqualTo("Interrupted.");
      assertThat(perl.finish()).isZero();
    }
  }

  private static boolean pauseUnless(Debuggee perl, CompletableFuture<?> result) {
    perl.selection().pause();
    return result.isDone();
  }

  @EveryPerl
  void aConditionThatNeverReturnsIsInterrupted(Debuggee perl) {
    perl.start(LOOP);
    perl.add(atLine3().when("$i == 2 && " + FOR_EVER));
    perl.selection().resume(Motion.CONTINUE);
    perl.awaitOutput("stuck");
    perl.selection().pause();
    assertThat(perl.stop().note()).contains("Interrupted");
    assertThat(perl.finish()).isZero();
  }

  @EveryPerl
  void aConditionThatRecursesOrExits(Debuggee perl) {
    perl.start(LOOP);
    perl.add(atLine3().when("sub r { r() } $i == 2 ? r() : $i == 3 && exit 6"));
    assertThat(perl.proceed().note()).contains("deep");
    assertThat(perl.finish()).isEqualTo(6);
  }

  @EveryPerl
  void aWatchThatDiesRecursesOrNeverReturnsSaysSo(Debuggee perl) {
    for (String bad : List.of("die 'bad'", "do { sub r { r() } r() }", FOR_EVER)) {
      perl.start(LOOP);
      perl.runTo(3);
      perl.selection().addWatch("$x == 2 ? " + bad + " : 1");
      perl.selection().resume(Motion.CONTINUE);
      if (bad.equals(FOR_EVER)) {
        perl.awaitOutput("stuck");
        perl.selection().pause();
      }
      assertThat(perl.stop().changes().get(0).after()).containsPattern("bad|deep|Interrupted");
      assertThat(perl.print("$x")).isEqualTo("2");
      assertThat(perl.proceed().changes().get(0).after()).isEqualTo("'1'");
    }
  }

  @EveryPerl
  void aProgramThatClosesItsDescriptorsIsStillDebuggedAndItsFilesAreSafe(Debuggee perl)
      throws Exception {
    perl.start(
        """
        use POSIX (); POSIX::close($_) for 3 .. 255;
        open my $log, '>', 'log' or die; POSIX::dup2(fileno $log, $_) for 10 .. 255;
        my $x = 'after';
        1;
        """);
    perl.breakAt(4);
    perl.proceed();
    assertThat(perl.print("$x")).isEqualTo("after");
    assertThat(perl.finish()).isZero();
    assertThat(perl.folder.resolve("log")).isEmptyFile();
  }

  @EveryPerl
  void theProgramsAlarmAndSignalsWaitWhileItIsStopped(Debuggee perl) throws Exception {
    perl.start(
        """
        use Time::HiRes 'getitimer'; $| = 1; $SIG{USR1} = sub { print 'signal' }; alarm 500;
        print 'next';
        print alarm(0) > 400 ? ' timer' : ' lost';
        """);
    perl.runTo(2);
    assertThat(perl.print("(getitimer 0)[0]")).isEqualTo("0");
    assertThat(new ProcessBuilder("perl", "-e", "kill USR1 => " + perl.pid()).start().waitFor())
        .isZero();
    assertThat(perl.frames()).hasSize(1);
    assertThat(perl.out()).isEmpty();
    perl.finish();
    assertThat(perl.out()).isEqualTo("signalnext timer");
  }

  @EveryPerl
  void evaluatesAndWatchesInTaintMode(Debuggee perl) {
    perl.start("#!/usr/bin/perl -wT\nmy $path = $ENV{PATH};\nmy $n = 1;\n$n++;\n1;\n");
    perl.add(BreakpointRule.at(Site.line(Debuggee.PROGRAM, 4)).when("length $path"));
    perl.proceed();
    assertThat(perl.print("${^TAINT} . !!$path")).isEqualTo("11");
    perl.selection().addWatch("$n . $path");
    assertThat(perl.proceed().reason()).isEqualTo(StopInfo.Reason.WATCH);
  }

  @EveryPerl
  void endingTheSessionLeavesNoProcessOrFile(Debuggee perl) {
    perl.start(
        """
        $SIG{$_} = 'IGNORE' for keys %SIG; $| = 1;
        my $child = fork // die; exec 'sleep', 500 if !$child;
        print "child $child;"; 1 while 1;
        """);
    long pid = perl.pid();
    String agent = perl.print("B::svref_2object(\\&DB::DB)->FILE");
    perl.selection().resume(Motion.CONTINUE);
    perl.awaitOutput(";");
    long child = Long.parseLong(perl.out().replaceAll("\\D", ""));
    perl.selection().close();
    assertThat(ProcessHandle.of(pid)).isEmpty();
    await().until(() -> ProcessHandle.of(child).flatMap(p -> p.info().command()).isEmpty());
    assertThat(Files.exists(Path.of(agent).getParent().getParent().getParent())).isFalse();
  }
}
