package nacre.tests.window;

import java.io.IOException;
import java.nio.file.Path;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Choosing a call on the line, and what the window shows of a step. */
class CallPickerTest {
  private static final String PROGRAM =
      """
      sub price { $_[0] * 2 }
      sub total { $_[0] + $_[1] }
      my $sum = total( price(3), price(4) ) + utf8::is_utf8('');
      my @big = grep { $_ > 5 } 1 .. 1000;
      1;
      """;

  @TempDir Path folder;

  private DebugWindow picking() throws IOException {
    DebugWindow window = DebugWindow.onText(folder, PROGRAM);
    return window
        .stoppedAt("main.pl:3")
        .press(KeyCode.CONTROL, KeyCode.F11)
        .focusedOn("#call-picker");
  }

  @Test
  void aClickOnAnEntryOfTheListEntersIt() throws IOException {
    try (DebugWindow window = picking()) {
      window.click("#call-picker", "3  total").stoppedAt("main.pl:2");
    }
  }

  @Test
  void theKeysChooseACall() throws IOException {
    try (DebugWindow window = picking()) {
      window.shows("#call-picker", "1  price (1 of 2)", "3  total", "main::price");
      window
          .press(KeyCode.RIGHT)
          .press(KeyCode.ENTER)
          .stoppedAt("main.pl:1")
          .shows("#lexicals", "[0] = 4");
    }
  }

  @Test
  void aClickOnANameInTheSourceEntersIt() throws IOException {
    try (DebugWindow window = picking()) {
      window.click(".call-box").stoppedAt("main.pl:1").shows("#lexicals", "[0] = 3");
    }
  }

  @Test
  void anXsCallSaysSoAndEscapeLeavesTheProgramWhereItIs() throws IOException {
    try (DebugWindow window = picking()) {
      window.press(KeyCode.DIGIT4).shows("#message", "utf8::is_utf8 is written in C (XS)");
      window.press(KeyCode.ESCAPE).focusedOn(".source").stoppedAt("main.pl:3");
    }
  }

  @Test
  void aStepShowsWhatItsCallsReturnedAndPassesAOneLineGrep() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, PROGRAM)) {
      window.stoppedAt("main.pl:3").press(KeyCode.F10).stoppedAt("main.pl:4");
      window.shows("#lexicals", "\nprice = 6", "\nprice (2) = 8", "\ntotal = 14");
      window.press(KeyCode.F10).stoppedAt("main.pl:5").lacks("#lexicals", "\ntotal = ");
    }
  }

  @Test
  void theTopicIsShownWhereTheLineUsesIt() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "my @big = grep { $_ > 5 } 7, 8;\n1;\n")) {
      window.stoppedAt("main.pl:1").lacks("#lexicals", "$_ = ").press(KeyCode.F11);
      window.shows("#lexicals", "$_ = 7").showsBeside(1, "$_ = 7");
    }
  }
}
