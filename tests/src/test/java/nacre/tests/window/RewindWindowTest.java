package nacre.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import javafx.scene.Node;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class RewindWindowTest {
  private static final String PROGRAM =
      """
      my $n = 1;
      $n += 10;
      grow();
      print "total $n\\n";
      sub grow {
          $n *= 2;
          $DB::single = 1;
          1;
      }
      """;

  @TempDir Path folder;

  @Test
  void aMarkedStepRunsAnyPerlAndCanBeMadeLive() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, PROGRAM)) {
      window.stoppedAt("main.pl:1").press(KeyCode.F10).stoppedAt("main.pl:2");
      window.press(KeyCode.F10).stoppedAt("main.pl:3");
      window.until(
          () ->
              assertThat(window.find("#timeline").lookupAll(".checkpoint-mark"))
                  .filteredOn(Node::isVisible)
                  .hasSize(3));
      window.press(KeyCode.F7).stoppedAt("main.pl:2").shows("#timeline", "In the past");
      window.command("p sprintf '%03d', $n").shows("#console", "001");
      window.click("#rewind").shows("#timeline", "Now: step 4").stoppedAt("main.pl:2");
      window.command("$n = 5").press(KeyCode.F10).stoppedAt("main.pl:3");
      window.shows("#lexicals", "$n = 15");
    }
  }

  @Test
  void theTimelineSaysWhereTheProgramWentBackAndWhatThatUndid() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, PROGRAM)) {
      window.stoppedAt("main.pl:1").press(KeyCode.F10).stoppedAt("main.pl:2");
      window.press(KeyCode.F10).stoppedAt("main.pl:3");
      window.click("#rewind").shows("#timeline", "The program went back here, to step 2.");
      window.press(KeyCode.F7).shows("#timeline", "undone when the program went back, at step 4.");
    }
  }

  @Test
  void retryBeginsTheSelectedCallAgain() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, PROGRAM)) {
      window.stoppedAt("main.pl:1").press(KeyCode.F5).stoppedAt("main.pl:8");
      window.press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.F8).stoppedAt("main.pl:6");
      window.shows("#lexicals", "$n = 11");
    }
  }

  @Test
  void asksBeforeGoingBackPastACommand() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "system 'true';\n1;\n")) {
      window.stoppedAt("main.pl:1").press(KeyCode.F10).stoppedAt("main.pl:2");
      window.click("#rewind").shows(".dialog-sheet", "child processes");
      window.click(".dialog-sheet", "Cancel").stoppedAt("main.pl:2");
      window.click("#rewind").shows(".dialog-sheet", "child processes");
      window.click(".dialog-sheet", "Rewind").stoppedAt("main.pl:1");
    }
  }

  @Test
  void theStatusSaysThatTheProgramWentBackUntilItStepsAgain() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, PROGRAM)) {
      window.stoppedAt("main.pl:1").press(KeyCode.F10).stoppedAt("main.pl:2");
      window.press(KeyCode.F10).stoppedAt("main.pl:3");
      window.click("#rewind").shows("#status", "Went back to main.pl:2");
      window.press(KeyCode.F10).shows("#status", "Stepped to main.pl:3");
    }
  }
}
