package nacre.tests.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import nacre.tests.Debuggee;
import nacre.tests.Product;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What becomes of a place that has no statement. */
class UnplacedBreakpointsTest {
  @RegisterExtension final Debuggee debug = Debuggee.inTerminal();

  @Test
  void theEndNamesThoseThatNeverTookEffect() {
    debug.startAtPrompt("1;\n");
    debug
        .type("b Absent.pm:3", "b missing", "c")
        .contains(
            "The breakpoint at Absent.pm:3 never took effect. No code from that file was seen.",
            "The breakpoint at main::missing never took effect. No sub of that name was seen.");
  }

  @Test
  void theListSaysWhyOneCannotBePlaced() {
    debug.file("Short.pm", "1;\n").startAtPrompt("require Short;\n1;\n");
    debug
        .type("b Short.pm:9", "n", "L")
        .contains("not placed: Line 9 of 'Short.pm' not breakable.");
  }

  @Test
  void oneInATemplateThatHasBeenFreedWaitsForItsNextCompilation() {
    debug.startAtPrompt(
        "sub run { eval qq{#line 1 made\\n\\$::x++;\\n\\$::y++;\\n} }\nrun();\nrun();\n");
    debug.type("n", "b made:2").contains("is not compiled yet");
    debug.type("c").contains("made:2");
  }

  @Test
  void runningToALineInThePastGoesToTheNextStatement() {
    Product.Result result =
        new Product(debug.folder)
            .file("main.pl", "my $x = 1;\n# remark\n$x++;\n$x++;\n$x++;\n")
            .commands("c 5", "back 9", "c 2")
            .run("term", "--record", "run.nacre", "main.pl");
    assertThat(result.err()).contains("main::(main.pl:3)");
  }

  @Test
  void oneInAFileThatSafeRunsSaysSo() {
    debug.file("rules.pl", "my $n = 1;\n$n + 1;\n");
    debug.startAtPrompt("use Safe;\nmy $safe = Safe->new;\n$safe->rdo('./rules.pl');\n");
    debug
        .type("b rules.pl:2", "c")
        .contains("never took effect. 'rules.pl' is run in a Safe compartment");
  }

  @Test
  void theyAreNamedAlsoWhenThePromptIsNotKeptAtTheEnd() {
    Product.Result result =
        new Product(debug.folder)
            .file("main.pl", "1;\n")
            .commands("o inhibit_exit=0", "b missing", "c")
            .run("term", "main.pl");
    assertThat(result.err()).containsOnlyOnce("main::missing never took effect.");
  }
}
