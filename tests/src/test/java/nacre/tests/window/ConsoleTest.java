package nacre.tests.window;

import java.io.IOException;
import java.nio.file.Path;
import javafx.scene.input.KeyCode;
import nacre.gui.pane.Controls;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is typed in the console, and as the program's input. */
class ConsoleTest {
  @TempDir Path folder;

  @Test
  void theConsoleCompletesRecallsAndCanBeInterrupted() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "my $quantity = 5;\nprint 1;\n")) {
      window.stoppedAt("main.pl:1").command("n").stoppedAt("main.pl:2");
      window
          .type("p 111 * $quan")
          .press(KeyCode.TAB)
          .shows("#console-input", "$quantity")
          .press(KeyCode.ENTER);
      window.shows("#console", "555").press(KeyCode.UP).enter(" * 2").shows("#console", "1110");
      window
          .enter("print STDERR 'spinning'; 1 while 1")
          .press(KeyCode.CONTROL, KeyCode.DIGIT9)
          .shows("#output", "spinning");
      window.press(KeyCode.F6).command("p 6 * 7").shows("#console", "42");
    }
  }

  @Test
  void theConsoleAnswersPerlWithItsValueUnlessItEndsInASemicolon() throws IOException {
    try (DebugWindow window =
        DebugWindow.onText(
            folder, "my $cart = bless { items => [1 .. 50], n => 5 }, 'Cart';\n1;\n")) {
      window.stoppedAt("main.pl:1").press(KeyCode.F10).stoppedAt("main.pl:2");
      window.command("$cart").shows("#console", "Cart {n: 5, items: [");
      window.command("@{ $cart->{items} }").shows("#console", "(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, …)");
      window.command("$cart->{n} *= 111;").command("'done'").shows("#console", "done'\n");
      window.lacks("#console", "555").command("$cart->{n}").shows("#console", "555");
    }
  }

  @Test
  void onlyAnAssignmentMakesAVariable() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "use strict;\n1;\n")) {
      window
          .stoppedAt("main.pl:2")
          .command("$slef->{k}")
          .shows("#console", "Global symbol \"$slef\"");
      window.command("p 'made: ', 0 + exists $main::{slef}").shows("#console", "made: 0");
      window.command("$spare = 21").command("$spare * 2").shows("#console", "\n42\n");
    }
  }

  @Test
  void pastedLinesStayLines() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "print map { qq{[$_]} } <STDIN>;\n")) {
      window
          .stoppedAt("main.pl:1")
          .press(KeyCode.CONTROL, KeyCode.DIGIT8)
          .focusedOn("#console-input");
      paste(window, "my $t = 1; # one\r\n$t + 41\r\n").shows("#console", "\n42\n");
      window.press(KeyCode.UP).press(KeyCode.SHIFT, KeyCode.ENTER).enter("+ 100");
      window.shows("#console", "\n142\n").press(KeyCode.F5).shows("#status", "Running");
      window.enter("a=1").shows("#message", "Output pane");
      window.press(KeyCode.CONTROL, KeyCode.DIGIT9).focusedOn("#program-input");
      paste(window, "a\tb\nc").press(KeyCode.CONTROL, KeyCode.D).shows("#output", "[a\tb\n][c\n]");
    }
  }

  @Test
  void anOpenBracketGoesOnAndItsVariablesLast() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "use strict;\n$::x++;\n$::x++;\n")) {
      window
          .stoppedAt("main.pl:2")
          .command("my @list = (")
          .command("20, 22);")
          .shows("#console", "cont: 20, 22);");
      window
          .command("(")
          .shows("#console", "DB<2> (")
          .press(KeyCode.ESCAPE)
          .shows("#console", "cont: \\c");
      window
          .command("n")
          .stoppedAt("main.pl:3")
          .command("$list[0] + $list[1]")
          .shows("#console", "\n42\n");
    }
  }

  @Test
  void editTurnsToTheSource() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "1;\nsub later {\n  2 }\n")) {
      window.stoppedAt("main.pl:1").command("edit later").focusedOn(".source");
      window.type("#here ").shows(".source", "#here sub later");
    }
  }

  private static DebugWindow paste(DebugWindow window, String text) {
    window.robot().interact(() -> Controls.copy(text));
    return window.press(KeyCode.CONTROL, KeyCode.V).press(KeyCode.ENTER);
  }
}
