package nacre.tests.window;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Editing a program in the window while it runs. */
class ReloadWindowTest {
  private static final String PROGRAM =
      """
      $| = 1;
      sub word {
          my $word = 'old';
          return $word;
      }
      print word(), "1\\n";
      print word(), "2\\n";
      """;

  @TempDir Path folder;

  private DebugWindow stopInTheSubAndEditIt(String text, String... commands) throws IOException {
    Files.writeString(folder.resolve("main.pl"), PROGRAM);
    DebugWindow window = DebugWindow.on(folder, "main.pl");
    window.stoppedAt("main.pl:1").clickGutter(4).showsBeside(4, "Breakpoint");
    window.press(KeyCode.F5).stoppedAt("main.pl:4");
    for (String command : commands) {
      window.bench().runner().execute(command);
    }
    window.press(KeyCode.CONTROL, KeyCode.F).type("'old'").shows("#find-count", "1 of 1");
    window.press(KeyCode.ESCAPE).focusedOn(".source").type(text);
    window.press(KeyCode.END).press(KeyCode.ENTER).type("# mended");
    window.press(KeyCode.CONTROL, KeyCode.S).shows("#source-banner", "differs");
    return window.click("#source-banner", "Reload");
  }

  @Test
  void savingOffersAReloadAfterWhichTheBreakpointIsOnItsLine() throws IOException {
    try (DebugWindow window = stopInTheSubAndEditIt("'new'")) {
      window.shows("#reload-report", "changed main::word", "goes on with its old source", "Retry");
      window.shows("#sources", "before reload 1").press(KeyCode.F5);
      window.stoppedAt("main.pl:5").showsBeside(5, "'new'").lacks("#sources", "differs");
      window.press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.F5).showsBeside(5, "'new'");
    }
  }

  @Test
  void theReportRetriesTheCallWithItsNewBody() throws IOException {
    try (DebugWindow window = stopInTheSubAndEditIt("'new'")) {
      window.shows("#reload-report", "Retry").click("#reload-report", "Retry");
      window.stoppedAt("main.pl:3").press(KeyCode.F5).stoppedAt("main.pl:5").press(KeyCode.F5);
      window.shows("#output", "new1");
    }
  }

  @Test
  void theReportOffersNoRetryOfACallThatHasNoCopy() throws IOException {
    try (DebugWindow window = stopInTheSubAndEditIt("'new'", "o checkpoints=0")) {
      window.shows("#reload-report", "It cannot be started again.", "o checkpoints=20", "Dismiss");
      window.lacks("#reload-report", "Retry");
    }
  }

  @Test
  void theOldTextIsClosedWhenNoFrameRunsIt() throws IOException {
    try (DebugWindow window = stopInTheSubAndEditIt("'new'")) {
      window.shows("#sources", "before reload 1").shows("#reload-report", "Retry");
      window.click("#reload-report", "Retry").stoppedAt("main.pl:3");
      window.lacks("#sources", "before reload 1").shows("#sources", "# mended");
    }
  }

  @Test
  void aSyntaxErrorIsReported() throws IOException {
    try (DebugWindow window = stopInTheSubAndEditIt("'new' 'er'")) {
      window.shows("#reload-report", "Nothing was changed.", "main.pl line 3");
    }
  }

  @Test
  void aRunningProgramIsPausedForTheReloadAndGoesOn() throws IOException {
    String program =
        "$| = 1;\nsub done { 0 }\nprint 'waiting';\nuntil (done()) {\n  select undef, undef, undef, 0.02;\n}\nprint 'over';\n";
    Files.writeString(folder.resolve("main.pl"), program);
    try (DebugWindow window = DebugWindow.on(folder, "main.pl")) {
      window.stoppedAt("main.pl:1").press(KeyCode.F5).shows("#output", "waiting");
      Files.writeString(folder.resolve("main.pl"), program.replace("{ 0 }", "{ 1 }"));
      window.shows("#source-banner", "differs").click("#source-banner", "Reload");
      window.shows("#output", "over");
    }
  }
}
