package nacre.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import javafx.scene.input.KeyCode;
import org.fxmisc.richtext.CodeArea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Evaluating the selected text, and opening results as trees. */
class ConsoleResultsTest {
  private static final String PROGRAM =
      """
      my $cart = { owner => 'Ann', items => [ { sku => 'tea' } ] }; my @queue = ([111], [222]);
      my $empty = !$cart;
      my $sum = 40 +   # the base
          2;
      sub n { 'the sub' } n;
      """;

  @TempDir Path folder;

  private DebugWindow open() throws IOException {
    return DebugWindow.onText(folder, PROGRAM)
        .stoppedAt("main.pl:1")
        .command("c 2")
        .stoppedAt("main.pl:2");
  }

  @Test
  void theSelectionIsEvaluatedAndItsValueOpens() throws IOException {
    try (DebugWindow window = open()) {
      evaluate(window, "{ sku => 'tea' }")
          .shows("#console-result", "sku = 'tea'")
          .focusedOn(".source");
    }
  }

  @Test
  void aSelectionMaySpanLinesAndEndInASemicolon() throws IOException {
    try (DebugWindow window = open()) {
      evaluate(window, "40 +   # the base\n    2;").shows("#console", "\n42\n");
    }
  }

  @Test
  void aSelectionIsNeverTakenForACommand() throws IOException {
    try (DebugWindow window = open()) {
      evaluate(window, " n;").shows("#console", "'the sub'").stoppedAt("main.pl:2");
    }
  }

  @Test
  void withNoSelectionTheVariableAtTheCaretIsEvaluated() throws IOException {
    try (DebugWindow window = open()) {
      Caret.put(window, "!$ca|rt").press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.E);
      window.shows("#console-result", "owner = 'Ann'");
    }
  }

  @Test
  void aClickOnItsArrowOpensAResultToAnyDepth() throws IOException {
    try (DebugWindow window = open()) {
      window.command("$cart").click(".result-arrow").expand("#console-result", "items");
      window.expand("#console-result", "[0]").shows("#console-result", "sku = 'tea'");
      window.press(KeyCode.ESCAPE).focusedOn("#console-input");
    }
  }

  @Test
  void theKeyboardReachesEarlierResultsWithoutRunningThemAgain() throws IOException {
    try (DebugWindow window = open()) {
      window.command("shift @queue").command("6 * 7").command("$cart");
      window
          .press(KeyCode.ALT, KeyCode.UP)
          .shows("#console-result", "owner")
          .focusedOn("#console-result");
      window.press(KeyCode.ALT, KeyCode.UP).shows("#console-result", "[0] = 111");
      window.command("p 'left: ' . @queue").shows("#console", "left: 1");
    }
  }

  @Test
  void aVariableThatIsShownOpens() throws IOException {
    try (DebugWindow window = open()) {
      window.command("show $cart").click(".result-arrow").shows("#console-result", "owner = 'Ann'");
      window.command("show @queue").shows("#console-result", "111");
    }
  }

  @Test
  void theConsoleStaysAtItsEndWhenItsPaneShrinks() throws IOException {
    try (DebugWindow window = open()) {
      window.command("p qq{line\\n} x 200").press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.M);
      window.until(() -> assertThat(console(window).getVisibleParagraphs()).hasSizeGreaterThan(25));
      window.command("p 6 * 7").shows("#console", "42");
      window.press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.M);
      window.until(
          () -> {
            CodeArea area = console(window);
            assertThat(area.getVisibleParagraphs()).hasSizeBetween(1, 24);
            assertThat(area.lastVisibleParToAllParIndex())
                .isEqualTo(area.getParagraphs().size() - 1);
          });
    }
  }

  @Test
  void aDumpOpensAndItsTextIsAsItWas() throws IOException {
    try (DebugWindow window = open()) {
      window.command("x 'one', 2").shows("#console", "\n0  'one'\n1  2\n");
      window.click(".result-arrow").shows("#console-result", "[0] = 'one'", "[1] = 2");
    }
  }

  @Test
  void aResultWhoseStopIsOverKeepsItsTextAndNoLongerOpens() throws IOException {
    try (DebugWindow window = open()) {
      window.command("$cart").click(".result-arrow").shows("#console-result", "owner");
      window.press(KeyCode.F10).stoppedAt("main.pl:3").focusedOn("#console-input");
      window.press(KeyCode.ALT, KeyCode.UP).shows("#console", "'Ann'");
      window.until(
          () -> {
            assertThatThrownBy(() -> window.find(".result-arrow")).hasMessageContaining("Nothing");
            assertThatThrownBy(() -> window.find("#console-result"))
                .hasMessageContaining("Nothing");
          });
    }
  }

  @Test
  void aResultOpensAfterEarlierLinesHaveBeenDropped() throws IOException {
    try (DebugWindow window = open()) {
      window
          .command("[333]")
          .command("p qq{line\\n} x 6000")
          .command("$cart")
          .shows("#console", "'Ann'");
      window.click(".result-arrow").shows("#console-result", "owner = 'Ann'");
    }
  }

  private static DebugWindow evaluate(DebugWindow window, String text) {
    return Caret.select(window, text).press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.E);
  }

  private static CodeArea console(DebugWindow window) {
    return (CodeArea) window.find("#console");
  }
}
