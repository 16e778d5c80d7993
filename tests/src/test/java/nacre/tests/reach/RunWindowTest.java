package nacre.tests.reach;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javafx.scene.input.KeyCode;
import nacre.core.launch.Launch;
import nacre.core.presentation.TargetText;
import nacre.core.session.Session;
import nacre.gui.WindowRequest;
import nacre.tests.TestFolder;
import nacre.tests.window.DebugWindow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Commands, and blocked workers, in the window. */
class RunWindowTest {
  @TempDir Path folder;

  @Test
  void aSuiteFromTheDialogStopsAtItsFailure() throws Exception {
    TestFolder.write(folder, "t/a.t", "use Test::More tests => 1;\npass;\n");
    TestFolder.write(folder, "t/b.t", "use Test::More tests => 1;\nmy $n = 3;\nis $n, 4;\n");
    try (DebugWindow window = DebugWindow.onText(folder, "1;\n")) {
      window.stoppedAt("main.pl:1").until(() -> window.bench().actions().get("run-command").run());
      window.focusedOn("#run-command").enter("").shows(".form-problem", "Type the command");
      window.enter("prove t").stoppedAt("a.t:2").shows("#command-line", "prove t");
      window.press(KeyCode.F5).stoppedAt("b.t:3").shows("#targets", "b.t, process");
      window.press(KeyCode.F5).shows("#status", "ended with status 1");
      assertThat(window.exit()).isEqualTo(1);
    }
  }

  @Test
  void aTestOfASuiteIsRecordedFromTheMenu() throws Exception {
    TestFolder.write(folder, "t/a.t", "use Test::More tests => 1;\nmy $n = 3;\n$n++;\nis $n, 5;\n");
    try (DebugWindow window = DebugWindow.onText(folder, "1;\n")) {
      window.stoppedAt("main.pl:1").until(() -> window.bench().actions().get("run-command").run());
      window.focusedOn("#run-command").enter("prove t").stoppedAt("a.t:2");
      window.until(() -> window.bench().actions().get("record").run());
      window.shows(".timeline-position", "step 1 of 1").press(KeyCode.F5).stoppedAt("a.t:4");
      window.press(KeyCode.F7).shows(".timeline-position", "In the past: step 3 of 4");
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theMenuShowsABlockedWorkerAndStopsIt() throws Exception {
    TestFolder.write(
        folder, "main.pl", "pipe my $r, my $w;\nif (!fork) { sysread $r, my $byte, 1 }\nwait;\n");
    Launch command =
        new Launch(
            "perl",
            List.of(),
            "perl",
            List.of("main.pl"),
            folder,
            Map.of(),
            Launch.Streams.CAPTURED);
    try (DebugWindow window =
        new DebugWindow(
            folder, WindowRequest.ofCommand(command, WindowRequest.DEFAULT_SETTINGS, null, null))) {
      window.stoppedAt("main.pl:1").press(KeyCode.F5).shows("#targets", "one of 2");
      Session session = DebugWindow.ask(() -> window.bench().host().session().get().orElseThrow());
      Listener.until(
          () ->
              TargetText.blocked(session.targets()).values().stream()
                  .allMatch(Optional::isPresent));
      window
          .click("#targets")
          .shows(
              "#picker", "is blocked in wait at main.pl:3", "is blocked in sysread at main.pl:2");
      window.enter("sysread").stoppedAt("main.pl:2");
    }
  }
}
