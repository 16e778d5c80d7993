package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Site;
import nacre.protocol.data.Site.Kind;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;

/** Catching errors and warnings leaves %SIG, and the program's own hooks, as they are alone. */
class ProgramHooksTest {
  @EveryPerl
  void everyKindOfHookIsCalledAsPerlWouldCallIt(Debuggee perl) throws IOException {
    assertSameAsAlone(perl, "kinds.pl", "untied");
  }

  @EveryPerl
  void sigCanBeLocalizedAndEmptied(Debuggee perl) throws IOException {
    assertSameAsAlone(perl, "scopes.pl", "before\nfreed in (eval)\nafter");
  }

  @EveryPerl
  void warningsReachStandardErrorUnchanged(Debuggee perl) throws IOException {
    assertSameAsAlone(perl, "messages.pl", "from prog.pl");
  }

  @EveryPerl
  void eachThreadHasItsOwnHooks(Debuggee perl) throws IOException {
    perl.needsThreads();
    assertSameAsAlone(perl, "threads.pl", "main: one\nthread: two\nmain: three");
  }

  @EveryPerl
  void hooksAreCalledFromInsideSafe(Debuggee perl) throws IOException {
    assertSameAsAlone(perl, "safe.pl", "warn: mine one");
  }

  @Test
  void coroKeepsHooksForEachOfItsThreads() throws IOException {
    Product.needsModule("Coro");
    Debuggee perl = new Debuggee("perl");
    try {
      assertSameAsAlone(perl, "coro.pl", "coro: five");
    } finally {
      perl.close();
    }
  }

  @EveryPerl
  void catchesHoweverTheProgramChangesItsHook(Debuggee perl) {
    perl.start(
        """
        $SIG{__DIE__} = sub { 1 }; eval { die };
        { local $SIG{__DIE__} = 'DEFAULT'; eval { die } }
        delete $SIG{__DIE__}; eval { die };
        { local %SIG; $SIG{__DIE__} = sub { 2 }; eval { die } }
        { local *SIG; eval { die } }
        %SIG = (); eval { die };
        """);
    perl.breakAt(Site.of(Kind.DIE, ""));
    assertThat(perl.lines(Motion.CONTINUE, 6)).containsExactly(1, 2, 3, 4, 5, 6);
  }

  @EveryPerl
  void typedPerlLosesNoHookThatHasLeftSig(Debuggee perl) {
    perl.start("$SIG{__DIE__} = sub { print 'hook' };\n%SIG = ();\neval { die };\n");
    perl.runTo(3);
    assertThat(perl.print("6 * 7")).isEqualTo("42");
    perl.finish();
    assertThat(perl.out()).isEqualTo("hook");
  }

  @EveryPerl
  void deletingTheCatchLeavesTheProgramItsHook(Debuggee perl) {
    perl.start("$SIG{__DIE__} = sub { print 'hook' };\neval { die };\neval { die };\n");
    int id = perl.breakAt(Site.of(Kind.DIE, "")).id();
    assertThat(perl.proceed().location().line()).isEqualTo(2);
    perl.session().breakpoints().remove(id);
    perl.finish();
    assertThat(perl.out()).isEqualTo("hookhook");
  }

  private static void assertSameAsAlone(Debuggee perl, String name, String expected)
      throws IOException {
    perl.start(Files.readString(Product.ROOT.resolve("tests/src/test/resources/hooks/" + name)));
    Product.Result alone = new Product(perl.folder).runOther(List.of(perl.perl, Debuggee.PROGRAM));
    assertThat(alone.out()).contains(expected);
    perl.breakAt(Site.of(Kind.DIE, "/never/"));
    perl.breakAt(Site.of(Kind.WARN, "/never/"));
    assertThat(new Product.Result(perl.finish(), perl.out(), perl.err())).isEqualTo(alone);
    assertThat(perl.logged).isEmpty();
  }
}
