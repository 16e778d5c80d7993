package nacre.tests.objects;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import nacre.core.heap.MemoryUse;
import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Sizes agree with those of Devel::MAT, which reads a dump of the same process. */
class DevelMatTest {
  private static final String HEAP =
      """
      use Devel::MAT::Dumper;
      our @records = map { +{ id => $_, name => "name number $_", tags => [ "t$_", $_ / 7 ], note => "$_" x 20 } } 1 .. 1000;
      our @numbers = 1 .. 10_000;
      our @lines = map { "$_ " x ($_ % 900) } 1 .. 500;
      our @objects = map { bless [ $_, { left => [], right => \\"text $_" } ], 'Node' } 1 .. 1000;
      our %index = map { ("key $_" => { size => $_ }) } 1 .. 1000;
      our $text = ''; $text .= "line $_\\n" for 1 .. 10_000;
      Devel::MAT::Dumper::dump('heap.pmat');
      $DB::single = 1;
      1;
      """;

  /**
   * Devel::MAT counts keys for perl's table of them. Those that one hash has alone are added to
   * that here.
   */
  private static final String ORACLE =
      """
      use Devel::MAT; use List::Util 'sum0';
      my $pmat = Devel::MAT->load(shift); $pmat->load_tool('Sizes');
      for my $name (@ARGV) {
        my $value = $pmat->find_symbol($name);
        my $keys = $value->type eq 'HASH' ? sum0 map { 3 * $pmat->dumpfile->ptr_len + 10 + length } $value->keys : 0;
        print $value->owned_size + $keys, "\\n";
      }
      """;

  private static final List<String> NAMES =
      List.of(
          "@main::records",
          "@main::numbers",
          "@main::lines",
          "@main::objects",
          "%main::index",
          "$main::text");

  @RegisterExtension final Debuggee perl = new Debuggee("perl");

  @Test
  void retainedSizesAreWithinATenthOfItsOwnedSizes() throws Exception {
    Product.needsModule("Devel::MAT");
    ObjectPrompt.plain(perl, HEAP);
    List<String> command =
        new ArrayList<>(
            List.of("perl", "-e", ORACLE, perl.print("require Cwd; Cwd::abs_path('heap.pmat')")));
    command.addAll(NAMES);
    Process oracle = new ProcessBuilder(command).redirectErrorStream(true).start();
    List<String> expected =
        new String(oracle.getInputStream().readAllBytes(), UTF_8).lines().toList();

    MemoryUse use = perl.heap().memory();

    assertThat(expected).hasSameSizeAs(NAMES);
    for (int i = 0; i < NAMES.size(); i++) {
      assertThat(use.variableNamed(NAMES.get(i)).orElseThrow().retained())
          .as(NAMES.get(i))
          .isCloseTo(Long.parseLong(expected.get(i)), Percentage.withPercentage(10));
    }
  }
}
