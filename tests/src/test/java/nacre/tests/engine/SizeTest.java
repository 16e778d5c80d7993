package nacre.tests.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Site;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Very large programs and values stay usable, and what is left out is said. */
class SizeTest {
  private static final String LARGE =
      """
      my @array = (1) x 5_000_000; my %hash; @hash{1 .. 5_000_000} = ();
      my $string = 'x' x 200_000_000;
      $DB::single = 1;
      require POSIX; POSIX::_exit(0);
      """;

  private static final String DEEP =
      "sub down { my $n = shift;\n  return down($n - 1) + 1 if $n;\n  $DB::single = 1;\n  0 }\n"
          + "print down(100_000);\n1;\n";

  @RegisterExtension final Debuggee perl = new Debuggee("perl");

  private Value variable(String name) {
    return perl.selection().state().lexicals(0).stream()
        .filter(each -> each.name().equals(name))
        .map(Variable::value)
        .findFirst()
        .orElseThrow();
  }

  @Test
  void hugeValuesComeAPageAtATime() {
    perl.start(LARGE);
    perl.proceed();
    assertThat(variable("$string").length()).isEqualTo(200_000_000);
    assertThat(variable("$string").text()).hasSize(1000);
    Contents last =
        perl.selection().state().slots(variable("@array").target().id(), 4_999_998, 9, 9);
    assertThat(last.slots()).map(Slot::name).containsExactly("4999998", "4999999");
    Contents first = perl.selection().state().slots(variable("%hash").target().id(), 100, 100, 9);
    assertThat(first.total()).isEqualTo(5_000_000);
    assertThat(first.slots()).hasSize(100);
    assertThat(first.referent().marks()).contains(Mark.UNSORTED);
  }

  @Test
  void inLittleMemoryCommandsCutWhatIsTooLargeAndSaySo(@TempDir Path folder) {
    Product product =
        new Product(folder)
            .file("large.pl", LARGE)
            .file("deep.pl", DEEP)
            .environment("JAVA_TOOL_OPTIONS", "-Xmx256m");
    Product.Result large =
        product
            .commands("c", "x \\@array", "x \\%hash", "x $string", "p $string", "p 6 * 7")
            .run("term", "large.pl");
    assertThat(large.err().lines().map(line -> line.substring(Math.max(0, line.length() - 60))))
        .filteredOn(end -> end.matches(".*( more|characters in all\\)|42)"))
        .hasSizeGreaterThanOrEqualTo(5);
    assertThat(large.err().contains("too large") || large.err().contains("fault")).isFalse();
    Product.Result deep = product.commands("c", "T", "y 3", "c").run("term", "deep.pl");
    assertThat(deep.err().lines().filter(line -> !line.contains("called from")))
        .anyMatch(line -> line.contains("more frames"))
        .anyMatch(line -> line.endsWith("$n = 3"));
    assertThat(deep.out()).isEqualTo("100000");
  }

  @Test
  void stepsAtTheBottomOfAHundredThousandFrames() {
    perl.start(DEEP);
    perl.proceed();
    assertThat(perl.selection().state().stack(50, 50).more()).isTrue();
    assertThat(perl.lexicals(99)).containsEntry("$n", "99");
    assertThat(perl.go(Motion.STEP_OUT).location().line()).isEqualTo(6);
  }

  @Test
  void thousandsOfFilesAndEvalsAreListedAndTakeBreakpoints() {
    for (int i = 1; i <= 2000; i++) {
      perl.file("M" + i + ".pm", "package M" + i + ";\nsub f {\n  " + i + " }\n1;\n");
    }
    perl.start(
        """
        require "M$_.pm" for 1 .. 2000;
        my @subs = map { eval "sub {\\n  $_ }" } 1 .. 100_000;
        M1999::f();
        $subs[-1]->();
        """);
    perl.breakAt(Site.line("M1999.pm", 3));
    assertThat(perl.proceed().location().sub()).isEqualTo("M1999::f");
    assertThat(perl.selection().state().files()).hasSizeGreaterThan(102_000);
    assertThat(perl.selection().state().packages()).hasSizeGreaterThan(2000);
    perl.go(Motion.STEP_IN);
    String eval = perl.go(Motion.STEP_IN).location().file();
    assertThat(perl.selection().state().source(eval).lines()).endsWith("  100000 }");
  }
}
