package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import nacre.core.state.CachedState;
import nacre.core.state.ProgramState;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.PackageSummary;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.message.Inspect.Evaluate;
import nacre.tests.Debuggee;
import nacre.tests.EveryPerl;

/** Answers that are kept to save time are never out of date. */
class LaterStopsTest {
  private static Referent referent(Debuggee perl, String expression) {
    return perl.selection()
        .stop()
        .evaluate(0, expression, Evaluate.Mode.LIST)
        .values()
        .get(0)
        .target();
  }

  private static List<String> captures(Debuggee perl, String expression) {
    long id = referent(perl, expression).id();
    return perl.selection().state().slots(id, 0, 10, 10).slots().stream()
        .map(LaterStopsTest::text)
        .toList();
  }

  private static String text(Slot slot) {
    return slot.name() + "=" + slot.value().text();
  }

  private static List<String> packages(Debuggee perl) {
    return perl.selection().state().packages().stream().map(PackageSummary::name).toList();
  }

  @EveryPerl
  void aSubIsDescribedAfreshWhenRenamedRedefinedOrCloned(Debuggee perl) {
    perl.file("later.pl", "my $other = 3;\n\nsub named { $other }\n1;\n")
        .start(
            """
            use Sub::Util 'set_subname';
            sub named { 1 }
            my ( $one, $two ) = map { my $n = $_; sub { $n } } 1, 2;
            $DB::single = 1;
            set_subname 'Pet::name', $one; undef &named; do './later.pl';
            $DB::single = 1;
            1;
            """);
    perl.proceed();
    assertThat(referent(perl, "$one").label()).startsWith("main::__ANON__");
    assertThat(referent(perl, "\\&named").place()).isEqualTo("prog.pl:2-2");
    assertThat(captures(perl, "\\&named")).isEmpty();
    assertThat(captures(perl, "$one")).containsExactly("$n=1");
    assertThat(captures(perl, "$two")).containsExactly("$n=2");
    perl.proceed();
    assertThat(referent(perl, "$one").label()).isEqualTo("Pet::name");
    assertThat(referent(perl, "$two").label()).startsWith("main::__ANON__");
    assertThat(referent(perl, "\\&named").place()).isEqualTo("./later.pl:3-3");
    assertThat(captures(perl, "\\&named")).containsExactly("$other=3");
  }

  @EveryPerl
  void packagesComeAndGoInsideALibrarys(Debuggee perl) {
    perl.start(
        """
        use File::Basename;
        my $name = 'File::Basename::Inner::Most::x';
        $DB::single = 1;
        $$name = 1;
        $DB::single = 1;
        delete $File::Basename::{'Inner::'};
        $DB::single = 1;
        1;
        """);
    perl.proceed();
    List<String> before = packages(perl);
    assertThat(before).contains("File::Basename").noneMatch(name -> name.contains("Inner"));
    perl.proceed();
    assertThat(packages(perl)).contains("File::Basename::Inner::Most");
    perl.proceed();
    assertThat(packages(perl)).isEqualTo(before);
  }

  @EveryPerl
  void sharedAnswersAreThoseOfTheProgram(Debuggee perl) {
    perl.start(
        "sub down { my $n = shift; $n ? down($n - 1) : ($DB::single = 1); 1 } down($_) for 2, 38, 39, 60;\n");
    for (int stop = 0; stop < 4; stop++) {
      perl.proceed();
      ProgramState direct = perl.selection().state();
      ProgramState shared = new CachedState(() -> direct);
      for (int start : new int[] {0, 1, 3, 4, 39, 40, 41}) {
        for (int count : new int[] {1, 3, 4, 39, 40, 41, Integer.MAX_VALUE}) {
          assertThat(shared.stack(start, count)).isEqualTo(direct.stack(start, count));
        }
      }
      assertThat(shared.lexicals(1)).isEqualTo(direct.lexicals(1)).isSameAs(shared.lexicals(1));
      assertThat(shared.lexicals(0)).isNotEqualTo(shared.lexicals(1));
      assertThatThrownBy(() -> shared.lexicals(500)).isInstanceOf(DebugException.class);
    }
  }
}
