package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** Each way in which a debugger can change a program, and does not. */
class UnchangedTest {
  static final Path PROGRAMS =
      Path.of(System.getProperty("nacre.root"), "tests/src/test/resources/unchanged");

  private static Harness harness(Debuggee perl, String name, String sign)
      throws IOException, InterruptedException {
    perl.file(name, Files.readString(PROGRAMS.resolve(name)));
    Harness harness = new Harness(perl, name, "first line\nsecond line\n");
    assertThat(harness.alone().out()).as(harness.alone().err()).contains(sign);
    return harness;
  }

  private static void check(Debuggee perl, String name, String sign)
      throws IOException, InterruptedException {
    harness(perl, name, sign).compare(400, 30);
  }

  @EveryPerl
  void specialVariablesAndIterators(Debuggee perl) throws Exception {
    harness(perl, "specials.pl", "kept\n-2-768-topic-1-b-b-2-1+2-x-1-main::STDERR!")
        .keepingOutputBuffered()
        .compare(400, 30);
  }

  @EveryPerl
  void lookingRunsAndCreatesNothing(Debuggee perl) throws Exception {
    check(perl, "looking.pl", "\"number\":42");
  }

  @EveryPerl
  void objectsAreFreedOnTime(Debuggee perl) throws Exception {
    check(perl, "lifetimes.pl", "inside\nfreed inner\ndeleted\nfreed scoped\noutside");
  }

  @EveryPerl
  void callersTracesAndHooks(Debuggee perl) throws Exception {
    check(perl, "callers.pl", "in a string at (eval");
  }

  @EveryPerl
  void everySortOfCall(Debuggee perl) throws Exception {
    check(perl, "calls.pl", "overloaded call\nformat");
  }

  @EveryPerl
  void modulesEnvironmentChildrenAndSignals(Debuggee perl) throws Exception {
    check(perl, "surroundings.pl", "timeout\n1\nsecond line");
  }

  @EveryPerl
  void taintMode(Debuggee perl) throws Exception {
    perl.switches.add("-T");
    check(perl, "tainted.pl", "tainted\nclean\n");
  }

  @EveryPerl
  void allWarningsOn(Debuggee perl) throws Exception {
    perl.switches.add("-W");
    check(perl, "lifetimes.pl", "freed last");
  }

  @EveryPerl
  void safeCompartments(Debuggee perl) throws Exception {
    harness(perl, "safe.pl", "12\nA\n").compare(400, 8);
  }
}
