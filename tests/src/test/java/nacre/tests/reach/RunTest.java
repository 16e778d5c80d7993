package nacre.tests.reach;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import nacre.core.launch.ExternalCommand;
import nacre.protocol.data.Motion;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Commands that start perls: test harnesses, wrappers and scripts. */
class RunTest {
  private static final String HALF =
      "package Half;\nsub of {\n  my $n = shift;\n  return $n / 2;\n}\n1;\n";

  @RegisterExtension final Debuggee debug = new Debuggee();

  @BeforeEach
  void writeASuite() {
    debug.switches.clear();
    debug
        .file("lib/Half.pm", HALF)
        .file("t/a.t", "use Test::More tests => 1;\npass 'first';\n")
        .file(
            "t/b.t",
            "#!perl -T\nuse Test::More;\nuse Half;\nis Half::of(8), 5, 'halves';\ndone_testing;\n")
        .file("say.pl", "print qq($ENV{X} @ARGV\\n);\nexit 3;\n");
  }

  @Test
  void aSuiteStopsInItsFirstTestAndThenRunsAsItWouldAlone() {
    debug.file("t/0.t", "use Test::More skip_all => 'not today';\n");
    Product.Result alone = new Product(debug.folder).runOther(List.of("prove", "-lv", "t"));
    RunPrompt.run(debug, "prove", "-lv", "t").contains("main::(t/a.t:2)");
    assertThat(debug.finish()).isEqualTo(alone.status()).isEqualTo(1);
    assertThat(untimed(debug.out())).isEqualTo(untimed(alone.out()));
    assertThat(debug.err()).isEqualTo(alone.err());
  }

  @Test
  void aLaterTestInTaintModeStopsOnlyAtItsFailure() {
    RunPrompt.run(debug, "prove", "-l", "t");
    debug.type("catch fail", "c").contains("t/b.t, process", "halves", "main::(t/b.t:4)");
    debug.type("p ${^TAINT}").isEqualTo("1\n");
  }

  @Test
  void parallelTestsWaitForTheBreakpoints() {
    String test = "use Test::More tests => 1;\nuse Half;\nis Half::of(8), 4;\n";
    debug.file("t/a.t", test).file("t/b.t", test).file("t/c.t", test);
    RunPrompt.run(debug, "prove", "-l", "-j3", "t").contains(".t:3)");
    Listener.until(
        () ->
            ProcessHandle.of(debug.pid()).orElseThrow().parent().orElseThrow().children().count()
                == 3);
    assertThat(debug.session().targets()).hasSize(1);
    debug.type("b Half::of");
    Set<String> stopped = new HashSet<>();
    for (int i = 0; i < 3; i++) {
      debug.type("c");
      stopped.add(debug.print("$0"));
    }
    assertThat(stopped).containsExactlyInAnyOrder("t/a.t", "t/b.t", "t/c.t");
    assertThat(debug.finish()).isZero();
  }

  @Test
  void makeTestStopsInTheTestsAndInTheCopiesOfTheirModules() {
    Product.needs("make", "make --version");
    debug.file(
        "Makefile.PL", "use ExtUtils::MakeMaker;\nWriteMakefile(NAME => 'Half', VERSION => 1);\n");
    RunPrompt.run(debug, "sh", "-c", "perl Makefile.PL && make test").contains("main::(t/a.t:2)");
    debug.type("b lib/Half.pm:4", "c").contains("blib/lib/Half.pm:4");
    assertThat(debug.finish()).isEqualTo(2);
  }

  @Test
  void theFileOfACopyInBlibIsTheOneThatWasCopied() throws IOException {
    debug.file("blib/lib/Half.pm", HALF);
    RunPrompt.run(debug, "perl", "-Iblib/lib", "-MHalf", "-e", "Half::of(8)");
    debug.type("b blib/lib/Half.pm:4", "c").contains("blib/lib/Half.pm:4");
    assertThat(debug.selection().state().source("blib/lib/Half.pm").origin().path())
        .isEqualTo(debug.folder.resolve("lib/Half.pm").toRealPath().toString());
  }

  @Test
  void aCopyInBlibThatDiffersIsAFileOfItsOwn() {
    debug.file("blib/lib/Half.pm", HALF + "# Filtered.\n");
    RunPrompt.run(debug, "perl", "-Iblib/lib", "-MHalf", "-e", "Half::of(8)");
    assertThat(debug.selection().state().source("blib/lib/Half.pm").origin().path())
        .endsWith("blib/lib/Half.pm");
  }

  @Test
  void cartonRunsItsCommandWithItsOwnModules() {
    Product.needs("carton", "command -v carton");
    debug
        .file("cpanfile", "")
        .file("cpanfile.snapshot", "# carton snapshot format: version 1.0\nDISTRIBUTIONS\n")
        .file("local/lib/perl5/Half.pm", HALF)
        .file("half.pl", "use Half;\nprint Half::of(8);\n");
    RunPrompt.run(debug, "carton", "exec", "perl", "half.pl").contains("main::(half.pl:2)");
    assertThat(debug.finish()).isZero();
    assertThat(debug.out()).isEqualTo("4");
  }

  @Test
  void aPerlInTaintModeIsFoundBehindEnv() {
    RunPrompt.run(debug, "env", "X=1", "perl", "-T", "say.pl", "two").contains("main::(say.pl:1)");
    assertThat(debug.finish()).isEqualTo(3);
    assertThat(debug.out()).isEqualTo("1 two\n");
  }

  @Test
  void aRestartRunsTheWholeCommandAgain() {
    RunPrompt.run(debug, "sh", "-c", "X=a perl say.pl; X=b perl say.pl; exit 7");
    assertThat(debug.finish()).isEqualTo(7);
    debug.type("R").contains("main::(say.pl:1)");
    assertThat(debug.finish()).isEqualTo(7);
    assertThat(debug.out()).isEqualTo("a \nb \na \nb \n");
  }

  @Test
  void quittingStartsNoFurtherProgram() {
    RunPrompt.run(debug, "sh", "-c", "perl -e 'END { print q(tidied) } 1'; echo next");
    debug.type("q");
    assertThat(debug.out()).isEqualTo("tidied");
  }

  @Test
  void aDaemonIsFollowedToABreakpointAfterTheCommandHasEnded() {
    debug.file(
        "daemon.pl",
        "use POSIX;\nmy $parent = $$;\nfork and exit 5;\nsetsid; 1 while getppid == $parent;\n1;\n");
    RunPrompt.run(debug, "perl", "daemon.pl");
    debug.type("b 5", "c").contains("daemon.pl:5");
    assertThat(debug.finish()).isEqualTo(5);
  }

  @Test
  void afterADetachTheRestRunsAlone() {
    RunPrompt.run(debug, "sh", "-c", "perl -e1; perl -e '$DB::single = 1; print $^P'");
    debug.type("detach");
    assertThat(debug.exit()).isZero();
    assertThat(debug.out() + debug.err()).isEqualTo("0");
  }

  @Test
  void switchesReachEveryPerlInTheirOrder() {
    debug.switches.addAll(List.of("-Ilib", "-It", "-MHalf", "-w"));
    RunPrompt.run(debug, "sh", "-c", "cd /; perl -e1");
    debug.type("p Half::of(8), $^W, map m{(/\\w+)$}, @INC[0, 1]").isEqualTo("41/lib/t\n");
  }

  @Test
  void aPerlFileTakesSwitchesThatCannotBeInherited() {
    debug.switches.addAll(List.of("-l", "-n"));
    debug.file("upper.pl", "print uc;\n").file("in", "a\nb\n");
    RunPrompt.run(debug, "upper.pl", "in");
    assertThat(debug.finish()).isZero();
    assertThat(debug.out()).isEqualTo("A\nB\n");
  }

  @Test
  void aPauseWithNoPerlGivesThePrompt() {
    RunPrompt.run(debug, "sh", "-c", "perl -e1; echo reading; read line; perl say.pl");
    debug.selection().resume(Motion.CONTINUE);
    debug.awaitOutput("reading");
    Listener.until(() -> debug.selection().target().isEmpty());
    debug.selection().pause();
    debug.prompt().commandLine().awaitPrompt();
    assertThat(debug.prompt().shown()).contains("no Perl program that could be paused");
    debug.type("b say.pl:2");
    debug.prompt().commandLine().execute("c");
    debug.session().input().orElseThrow().send("\n");
    assertThat(debug.stop().location().line()).isEqualTo(2);
  }

  @Test
  void theProductExitsWithTheStatusOfACommandThatHasNoPerl() {
    Product.Result result =
        new Product(debug.folder).run("run", "--", "sh", "-c", "echo $0; exit 9", "--gui");
    assertThat(result)
        .isEqualTo(
            new Product.Result(
                9, "--gui\n", "The command started no Perl program that could be debugged.\n"));
  }

  @Test
  void aOneLinerNeedsNoCommand() {
    debug.file("in", "a b\n");
    assertThat(
            new Product(debug.folder).commands("c").run("run", "-lane", "print $F[1]", "in").out())
        .isEqualTo("b\n");
  }

  @Test
  void whatCannotBeRunIsRefusedClearly() {
    assertThatThrownBy(() -> ExternalCommand.check(debug.launch("no-such-thing")))
        .hasMessage("There is no command no-such-thing.");
    debug.switches.add("-n");
    assertThatThrownBy(() -> ExternalCommand.check(debug.launch("sh")))
        .hasMessageContaining("-n cannot be passed on");
  }

  private static String untimed(String report) {
    return report.replaceAll("(?m)^Files=.*$", "");
  }
}
