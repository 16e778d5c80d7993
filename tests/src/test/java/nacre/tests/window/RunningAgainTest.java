package nacre.tests.window;

import static javafx.scene.input.KeyCode.CONTROL;
import static javafx.scene.input.KeyCode.F5;
import static javafx.scene.input.KeyCode.SHIFT;

import java.io.IOException;
import java.nio.file.Path;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where a program stops when it is run again. */
class RunningAgainTest {
  @TempDir Path folder;
  private DebugWindow window;

  @BeforeEach
  void open() throws IOException {
    window =
        DebugWindow.onText(folder, "my $n = @ARGV;\n$n++;\n$n++;\n$n++;\n").stoppedAt("main.pl:1");
  }

  @AfterEach
  void close() {
    window.close();
  }

  @Test
  void anEndedProgramRunsToItsFirstBreakpoint() {
    window.command("b 3").press(SHIFT, F5).shows("#status", "ended");
    window.press(F5).stoppedAt("main.pl:3");
  }

  @Test
  void aRestartDoesNotPassABreakpointOnTheFirstStatement() {
    window.command("b 1").command("b 3").press(CONTROL, SHIFT, F5);
    window.shows("#status", "by the breakpoint at main.pl:1");
  }

  @Test
  void newRunSettingsRunToTheFirstBreakpoint() {
    window
        .command("b 3")
        .press(CONTROL, KeyCode.R)
        .click(".dialog-sheet", "Run")
        .stoppedAt("main.pl:3");
  }

  @Test
  void logPointsActionsAndDisabledBreakpointsLeaveTheStopAtTheFirstStatement() {
    window
        .command("a 2 $n")
        .command("b -log 4 $n")
        .command("b 3")
        .command("disable 3")
        .press(KeyCode.F10)
        .stoppedAt("main.pl:2");
    window.press(CONTROL, SHIFT, F5).stoppedAt("main.pl:1");
  }

  @Test
  void theStopAtTheFirstStatementComesBackWhenTheBreakpointsGo() {
    window.command("b 3").press(CONTROL, SHIFT, F5).stoppedAt("main.pl:3");
    window.command("B *").press(CONTROL, SHIFT, F5).stoppedAt("main.pl:1");
  }

  @Test
  void nonStopIsHonouredAfterARunToTheFirstBreakpoint() {
    window.command("b 3").press(CONTROL, SHIFT, F5).stoppedAt("main.pl:3");
    window.command("o NonStop=1").command("b 2").command("R").stoppedAt("main.pl:2");
  }

  @Test
  void aKeyStillRestartsAtTheFirstStatement() {
    window.command("b 3").press(CONTROL, SHIFT, F5).stoppedAt("main.pl:3");
    window.press(CONTROL, F5).stoppedAt("main.pl:1");
  }

  @Test
  void theCommandRStopsAtTheFirstStatementAsInPerlsDebugger() {
    window.command("b 3").press(CONTROL, SHIFT, F5).stoppedAt("main.pl:3");
    window.command("R").stoppedAt("main.pl:1");
  }
}
