package nacre.tests.window;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javafx.event.Event;
import javafx.scene.control.Label;
import javafx.scene.input.DataFormat;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.TransferMode;
import nacre.core.launch.Launch;
import nacre.gui.WindowRequest;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.protocol.data.DebugException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The main job: stepping through real programs while the panes follow. */
class WindowTest {
  @TempDir Path folder;

  @Test
  void stepsThroughTheZooWithThePanesFollowing() {
    try (DebugWindow window = DebugWindow.onSample(folder, "zoo.pl")) {
      window.stoppedAt("zoo.pl:14").shows(".source", "my $keeper = Keeper->new");
      window
          .press(KeyCode.F10)
          .stoppedAt("zoo.pl:15")
          .shows("#lexicals", "$keeper = Keeper {name: 'Night shift', animals: []}");
      window.press(KeyCode.F11).stoppedAt("Animal.pm:12");
      window.shows(
          "#stack",
          "Animal::new ('Animal::Dog', 'name', 'Rex'",
          "in scalar context",
          "zoo.pl line 15");
      window.press(KeyCode.SHIFT, KeyCode.F11).stoppedAt("zoo.pl:16");
      window
          .press(KeyCode.CONTROL, KeyCode.G)
          .enter("22")
          .clickGutter(22)
          .showsBeside(22, "Breakpoint at zoo.pl:22");
      window.click("#continue").stoppedAt("zoo.pl:22").shows("#status", "breakpoint");
      window.shows("#graph", "Keeper", "Animal::Dog", "Animal::Parrot", "'Rex'");
      window
          .expand("#lexicals", "$dog")
          .shows("#lexicals", "keeper = Keeper {name: 'Night shift'", "weak\nmeals = 0");
      window.command("p $dog->name . '!'").shows("#console", "Rex!");
      window.press(KeyCode.F9).showsBeside(22, "Click to set").press(KeyCode.F5);
      window.shows("#status", "ended with status 0");
      window
          .click("#tab-output")
          .shows("#output", "Rex says Woof, and can sit and roll\n", "2 meals served");
      window.press(KeyCode.F5).stoppedAt("zoo.pl:14");
    }
  }

  @Test
  void stopsInsidePodSimple() throws IOException {
    Files.writeString(folder.resolve("page.pod"), "=head1 GREETING\n\nHello, B<world>.\n");
    Process ask =
        new ProcessBuilder("perl", "-MConfig", "-e", "print $Config{scriptdirexp}").start();
    String pod2text = new String(ask.getInputStream().readAllBytes(), UTF_8) + "/pod2text";
    try (DebugWindow window = DebugWindow.on(folder, pod2text, "page.pod")) {
      window.shows("#status", "before the first statement");
      window
          .command("b Pod::Text::cmd_head1")
          .press(KeyCode.F5)
          .shows("#status", "breakpoint at Text.pm:");
      window.shows(".source", "sub cmd_head1");
      window.shows(
          "#stack",
          "Pod::Text::cmd_head1 (Pod::Text {",
          "'GREETING')",
          "Pod::Simple::BlackBox::parse_lines",
          "Pod::Simple::parse_file",
          "main program");

      window
          .click("#stack", "main program")
          .shows("#lexicals", "$input = 'page.pod'", "$parser = Pod::Text {");
      window.shows(".source", "$parser->parse_from_file");
      window.shows("#graph", "$parser", "Pod::Text");

      window.click("#symbols-search").type("Pod::Text").expand("#symbols", "Pod::Text");
      window.shows("#symbols", "&cmd_head1", "@ISA", "'Pod::Simple'", "$VERSION");

      window
          .press(KeyCode.F5)
          .shows("#status", "ended with status 0")
          .shows("#output", "GREETING\n", "Hello, world.");
    }
  }

  @Test
  void eachFrameOfARecursionHasItsOwnVariables() throws IOException {
    String program =
        """
        sub depth {
            my ($n) = @_;
            $DB::single = 1 if $n == 0;
            return $n ? depth($n - 1) : 0;
        }
        depth(2);
        """;
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window
          .stoppedAt("main.pl:6")
          .press(KeyCode.F5)
          .stoppedAt("main.pl:4")
          .shows("#lexicals", "$n = 0");
      window
          .click("#stack", "main::depth (2)")
          .shows("#lexicals", "$n = 2")
          .showsBeside(2, "$n = 2");
      window.command("p $n * 21").shows("#console", "42");
      window.command("down").shows("#lexicals", "$n = 1");
      window.command("p 1 / 0").shows("#console", "Illegal division by zero");
      window.command("q");
      assertThat(window.exit()).isZero();
    }
  }

  @Test
  void pausesABusyProgramAndLeavesNoPerlBehind() throws IOException {
    long pid;
    try (DebugWindow window = DebugWindow.onText(folder, "my $n = 0;\nwhile (1) { $n++ }\n")) {
      window.stoppedAt("main.pl:1").press(KeyCode.F5).shows("#lexicals", "Pause it (F6)");
      window.press(KeyCode.F6).stoppedAt("main.pl:2").shows("#status", "Paused");
      pid =
          DebugWindow.ask(
              () ->
                  window
                      .bench()
                      .host()
                      .session()
                      .get()
                      .orElseThrow()
                      .targets()
                      .get(0)
                      .interpreter()
                      .pid());
      window.press(KeyCode.F5).shows("#status", "Running");
    }
    assertThat(ProcessHandle.of(pid).filter(ProcessHandle::isAlive)).isEmpty();
  }

  @Test
  void aPauseStraightAfterContinueIsNotLost() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "my $n = 0;\nwhile (1) { $n++ }\n")) {
      Actions actions = window.stoppedAt("main.pl:1").bench().actions();
      window
          .robot()
          .interact(() -> Stream.of("continue", "pause").map(actions::get).forEach(Action::run));
      window.shows("#status", "Paused");
    }
  }

  @Test
  void theWindowTakesNoKeysWhileADialogIsOpen() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "$n++;\n".repeat(3))) {
      window.stoppedAt("main.pl:1").press(KeyCode.F1).until(() -> window.find(".picker"));
      KeyEvent step =
          new KeyEvent(KeyEvent.KEY_PRESSED, "", "", KeyCode.F10, false, false, false, false);
      window.robot().interact(() -> Event.fireEvent(window.bench().root(), step));
      window
          .press(KeyCode.ESCAPE)
          .command("p 'n is ', $n // 'unset'")
          .shows("#console", "n is unset");
      window.press(KeyCode.F10).stoppedAt("main.pl:2");
    }
  }

  @Test
  void runsAFileOfCommandsAndLogsTheConsole() throws IOException {
    Path commands = Files.writeString(folder.resolve("commands"), "b 22\nc\np $line\n");
    Path log = folder.resolve("log");
    Launch launch = Launch.of(DebugWindow.ROOT.resolve("samples/zoo.pl").toString());
    try (DebugWindow window =
        new DebugWindow(
            folder, new WindowRequest(launch, WindowRequest.DEFAULT_SETTINGS, commands, log))) {
      window.stoppedAt("zoo.pl:22").shows("#console", "Rex says Woof");
    }
    assertThat(log).content().contains("zoo.pl:22):", "Rex says Woof");
  }

  @Test
  void aProgramThatCannotStartClosesTheWindowWithOneMessage() {
    DebugWindow window = DebugWindow.on(folder, "absent.pl");
    window.until(() -> assertThat(window.bench().stage().isShowing()).isFalse());
    assertThatThrownBy(window::exit)
        .cause()
        .isInstanceOf(DebugException.class)
        .hasMessageContaining("absent.pl");
  }

  @Test
  void thePanesAreThereWhileAProgramIsStillCompiling() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "BEGIN { $::name = <STDIN> }\n1;\n")) {
      window.shows("#lexicals", "The program is running").shows(".source", "BEGIN");
      window.press(KeyCode.CONTROL, KeyCode.DIGIT9).enter("Rex").stoppedAt("main.pl:2");
      window.shows("#symbols", "$name = \"Rex");
    }
  }

  @Test
  void aFileDroppedOnTheStartScreenIsDebugged() throws IOException, ReflectiveOperationException {
    Path program = Files.writeString(folder.resolve("dropped.pl"), "my $n = 1;\n");
    try (DebugWindow window = new DebugWindow(folder, WindowRequest.of(null))) {
      Label file = new Label("A file in another program");
      window.until(
          () -> {
            file.setOnDragDetected(
                drag ->
                    file.startDragAndDrop(TransferMode.COPY)
                        .setContent(Map.of(DataFormat.FILES, List.of(program.toFile()))));
            window.bench().addStrip(file);
          });
      window.until(() -> assertThat(file.getWidth()).isPositive());
      forgetEarlierDrags();
      window.robot().drag(file).moveBy(40, -100).dropBy(40, -100);
      window.stoppedAt("dropped.pl:1");
    }
  }

  /** Monocle remembers the window of any drag, and fails when a drag and drop begins in another. */
  private static void forgetEarlierDrags() throws ReflectiveOperationException {
    Class<?> input = Class.forName("com.sun.glass.ui.monocle.MouseInput");
    Field instance = input.getDeclaredField("instance");
    Field view = input.getDeclaredField("dragView");
    instance.setAccessible(true);
    view.setAccessible(true);
    view.set(instance.get(null), null);
  }
}
