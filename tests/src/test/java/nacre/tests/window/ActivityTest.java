package nacre.tests.window;

import java.io.IOException;
import java.nio.file.Path;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The status bar says what keeps a stopped program busy. */
class ActivityTest {
  @TempDir Path folder;

  @Test
  void aSlowLineIsAnnouncedUntilItIsCancelled() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "print 1;\n")) {
      window.stoppedAt("main.pl:1").press(KeyCode.CONTROL, KeyCode.DIGIT8).enter("1 while 1;");
      window.shows(".status-bar", "The console is busy").click("#activity", "Cancel");
      window.lacks(".status-bar", "busy").command("p 6 * 7").shows("#console", "42");
    }
  }

  @Test
  void aCommandThatRunsTheProgramIsNotCalledBusy() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "sleep 1 while 1;\n")) {
      window.stoppedAt("main.pl:1").press(KeyCode.CONTROL, KeyCode.DIGIT8).enter("c");
      window.shows("#status", "Running").lacks(".status-bar", "busy");
    }
  }

  @Test
  void aLongWalkOfTheHeapReportsInTheStatusBarAndNowhereElse() throws IOException {
    String program =
        "my @all = map { bless [], 'Thing' } 1 .. 1_000_000;\n$DB::single = 1;\nprint 1;\n";
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.stoppedAt("main.pl:1").press(KeyCode.F5).stoppedAt("main.pl:3");
      window
          .press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.J)
          .shows(".status-bar", "Walking the heap");
      window.lacks(".dock", "Walking").press(KeyCode.F6).lacks(".status-bar", "Walking");
      window.lacks(".dock", "Walking");
    }
  }
}
