package nacre.tests.window;

import java.io.IOException;
import java.nio.file.Path;
import javafx.scene.input.KeyCode;
import nacre.tests.TestFolder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Failing tests, escaping exceptions and their filters, in a real window. */
class CatchesTest {
  @TempDir Path folder;

  @Test
  void aTestFileStopsAtAFailureAndAtADieInASubtest() {
    TestFolder.write(
        folder,
        "sum.t",
        """
        use Test::More;
        my $order = {prices => [1, 2]};
        is_deeply $order, {prices => [1, 3]}, 'prices';
        subtest total => sub {
            die "no total\\n";
        };
        """);
    try (DebugWindow window = DebugWindow.on(folder, "sum.t")) {
      window.stoppedAt("sum.t:2").press(KeyCode.F5).stoppedAt("sum.t:3");
      window.showsBeside(3, "Failed test 'prices': got {prices}[1] 2, expected 3");
      window.shows("#lexicals", "expected {prices}[1]", "$order");
      window.press(KeyCode.F5).stoppedAt("sum.t:5");
      window.shows("#lexicals", "It will be caught by Test::Builder::subtest at Builder.pm:");
    }
  }

  @Test
  void aFilterIsSetInTheBreakpointsPane() throws IOException {
    try (DebugWindow window =
        DebugWindow.onText(folder, "1;\neval { die 'first' };\neval { die 'second' };\n")) {
      window
          .stoppedAt("main.pl:1")
          .press(KeyCode.CONTROL, KeyCode.DIGIT7)
          .click("#catch-filter")
          .focusedOn("#breakpoint-filter");
      window.enter("/sec(ond").shows(".form-problem", "Unclosed group");
      window.enter(")/").shows("#breakpoints", "die /sec(ond)/");
      window.press(KeyCode.F5).stoppedAt("main.pl:3");
    }
  }
}
