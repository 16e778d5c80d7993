package nacre.tests.reach;

import static javafx.scene.input.KeyCode.CONTROL;
import static javafx.scene.input.KeyCode.F5;
import static javafx.scene.input.KeyCode.SHIFT;
import static javafx.scene.input.KeyCode.T;
import static javafx.scene.input.KeyCode.TAB;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import javafx.scene.control.Label;
import javafx.scene.input.KeyCode;
import nacre.gui.WindowRequest;
import nacre.tests.reach.Listener.Guest;
import nacre.tests.window.DebugWindow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Listening, and switching between targets, in the window. */
class AttachWindowTest {
  @RegisterExtension final Listener programs = new Listener();

  @Test
  void theWindowListensShowsTheSettingsAndDetaches() throws Exception {
    programs.file("job.pl", "my $n = 20;\n$n++;\nprint $n;\n");
    try (DebugWindow window = new DebugWindow(programs.folder, WindowRequest.of(null))) {
      window.click("#start-listen").focusedOn("#listen-port").enter("x");
      window.shows("#listen-problem", "A port is a number");
      window.press(KeyCode.END).press(KeyCode.BACK_SPACE).type("0").press(TAB).press(TAB);
      window.enter(programs.folder.resolve("agent").toString());
      window.shows("#attach-instructions", "export PERL5DB=", "SetEnv", "PerlSwitches");
      window.shows("#listening", "Waiting for a program on 127.0.0.1:");
      String export =
          DebugWindow.ask(
                  () ->
                      ((Label) window.find("#attach-instructions").lookup(".recipe-text"))
                          .getText())
              .lines()
              .findFirst()
              .orElseThrow();

      Guest job = programs.start(Map.of(), "sh", "-c", export + "\nexec perl -d job.pl");
      window.stoppedAt("job.pl:1").shows("#targets", "job.pl, process " + job.process().pid());
      window.clickGutter(3).press(F5).stoppedAt("job.pl:3").shows("#lexicals", "21");
      window.until(() -> window.bench().actions().get("detach").run());
      assertThat(job.finish()).isEqualTo("21");
      window.shows("#status", "Waiting for a program");

      job = programs.start(Map.of(), "sh", "-c", export + "\nexec perl -d job.pl");
      window.stoppedAt("job.pl:3").exit();
      assertThat(job.finish()).isEqualTo("21");
    }
  }

  @Test
  void aRunningPerlIsPickedLookedAtAndLeft() throws Exception {
    Guest job =
        Unattended.startWaiting(
            programs,
            "perl",
            Unattended.Way.STANDBY,
            "my $n = 20; print qq(ready\\n);\n<STDIN>;\nprint $n;\n");
    try (DebugWindow window = new DebugWindow(programs.folder, WindowRequest.of(null))) {
      window.click("#start-attach").focusedOn("#picker-text").type(job.process().pid() + " ");
      window.shows("#picker", "prog.pl", "on standby").press(KeyCode.ENTER);
      window.stoppedAt("prog.pl:2").shows("#lexicals", "20").shows("#look-only", "not stepped");
      window.press(KeyCode.F10).click("#look-only", "Detach").shows("#status", "Not attached");
      window.press(F5).stoppedAt("prog.pl:2").exit();
    }
    assertThat(job.finish()).isEqualTo("ready\n20");
  }

  @Test
  void thePanesFollowTheTargetThatIsChosen() throws Exception {
    String program =
        """
        my $role = fork ? 'parent' : 'child';
        if ($role eq 'child') {
            $DB::single = 1;
            exit;
        }
        wait;
        """;
    try (DebugWindow window = DebugWindow.onText(programs.folder, program)) {
      window.stoppedAt("main.pl:1").press(KeyCode.F10);
      window.shows("#targets", "one of 2, 1 more stopped");
      window.press(CONTROL, SHIFT, T).shows("#picker", "is stopped at main.pl:2", "main.pl:4");
      window.enter("main.pl:2").stoppedAt("main.pl:2").shows("#lexicals", "parent");
      window.click("#targets").focusedOn("#picker-text").enter("main.pl:4");
      window.stoppedAt("main.pl:4").shows("#lexicals", "child");
      window.press(F5).stoppedAt("main.pl:2").shows("#lexicals", "parent");
      window.press(F5).shows("#status", "ended with status 0");
    }
  }
}
