package nacre.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.control.Slider;
import javafx.scene.input.KeyCode;
import javafx.scene.paint.Color;
import javafx.scene.text.Text;
import nacre.core.recording.Recording;
import nacre.core.selection.SavedRun;
import nacre.gui.WindowRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TimelineTest {
  private static final String PROGRAM =
      """
      my $box = { size => 1 };
      print "first\\n";
      $box->{size} = 2;
      print "second\\n";
      $DB::single = 1;
      1;
      """;

  @TempDir Path folder;

  @Test
  void recentStopsAreKeptAndShownInTheSamePanes() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, PROGRAM)) {
      window.stoppedAt("main.pl:1").press(KeyCode.F10).stoppedAt("main.pl:2");
      window.press(KeyCode.F10).stoppedAt("main.pl:3").press(KeyCode.F5).stoppedAt("main.pl:6");
      window
          .press(KeyCode.F7)
          .stoppedAt("main.pl:3")
          .shows("#timeline", "In the past: step 3 of 4");
      window.expand("#lexicals", "$box").shows("#lexicals", "size = 1").shows("#graph", "size");
      window
          .press(KeyCode.CONTROL, KeyCode.DIGIT9)
          .shows("#past-output", "first")
          .lacks("#past-output", "second");
      window.press(KeyCode.F8).stoppedAt("main.pl:6").shows("#timeline", "Now: step 4 of 4");
      window.shows("#lexicals", "size = 2").shows("#output", "second");
    }
  }

  @Test
  void theSwitchRecordsStatementsForTheSliderAndForWhen() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, PROGRAM)) {
      window.stoppedAt("main.pl:1").click("#record");
      window.until(
          () ->
              assertThat(window.find("#record").getPseudoClassStates())
                  .contains(PseudoClass.getPseudoClass("on")));
      window.press(KeyCode.F5).stoppedAt("main.pl:6").shows("#timeline", "step 7 of 7");
      window
          .expand("#lexicals", "$box")
          .shows("#lexicals", "size = 2")
          .press(KeyCode.DOWN)
          .press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.R);
      window.shows("#timeline", "In the past: step 4").stoppedAt("main.pl:3");
      window.robot().interact(() -> ((Slider) window.find("#timeline-slider")).setValue(2));
      window.stoppedAt("main.pl:2").press(KeyCode.F10).stoppedAt("main.pl:3");
    }
  }

  @Test
  void aVariableIsFollowedBackAndItsHopsAreLinks() throws IOException {
    String program = "my $a1 = 20;\nmy $a0 = $a1 + 1;\n$DB::single = 1;\n1;\n";
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.stoppedAt("main.pl:1").click("#record");
      window.until(
          () ->
              assertThat(window.find("#record").getPseudoClassStates())
                  .contains(PseudoClass.getPseudoClass("on")));
      window.press(KeyCode.F5).stoppedAt("main.pl:4");
      window.click("#lexicals", "$a0").press(KeyCode.CONTROL, KeyCode.Y);
      window.shows("#console", "computed by $a1 + 1");
      clickLink(window, "why 1");
      window.shows("#console", "the literal 20");
      clickLink(window, "step 2");
      window.stoppedAt("main.pl:1").shows("#timeline", "In the past: step 2");
    }
  }

  private static void clickLink(DebugWindow window, String start) {
    Supplier<Optional<Node>> link =
        () ->
            window.find("#console").lookupAll(".command-link").stream()
                .filter(node -> node instanceof Text text && text.getText().startsWith(start))
                .findFirst();
    window.until(() -> assertThat(link.get()).isPresent());
    window.robot().clickOn(DebugWindow.ask(link).orElseThrow());
  }

  @Test
  void aRecordingOpensWithItsOwnSource() {
    Recording recording =
        Recording.read(DebugWindow.ROOT.resolve("tests/src/test/resources/recording-1.jsonl"));
    WindowRequest request =
        new WindowRequest(
            null, WindowRequest.DEFAULT_SETTINGS, null, null, null, null, SavedRun.of(recording));
    try (DebugWindow window = new DebugWindow(folder, request)) {
      window.stoppedAt("05-super.pl:11").shows("#timeline", "Recorded step 1 of");
      window.shows("#lesson", "Why does a new Circle not say that it is round?");
      window.command("b 27").press(KeyCode.F5).stoppedAt("05-super.pl:27");
      window.shows("#lexicals", "$self = Shape").shows("#graph", "radius");
      window.until(
          () -> assertThat(window.bench().actions().get("export-page").isEnabled()).isTrue());
    }
  }

  @Test
  void theEndOfARecordedRunShowsItsLikelyMistakes() throws IOException {
    String program = "# Question: Why?\nmy $n = 1; # stop here\nif ($n = 5) { print 'five' }\n";
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.stoppedAt("main.pl:2").press(KeyCode.F5).shows("#mistakes", "main.pl:3: A single =");
    }
  }

  @Test
  void aLessonOpensFromTheStartScreenAndCanBePresented() {
    System.setProperty("nacre.home", DebugWindow.ROOT.toString());
    try (DebugWindow window = new DebugWindow(folder, WindowRequest.of(null))) {
      window
          .click("#start-screen", "02-bless.pl")
          .shows("#lesson", "Can $other call a method too?");
      window
          .stoppedAt("02-bless.pl:11")
          .click("#lesson", "Run to Line")
          .stoppedAt("02-bless.pl:22");
      window.shows("#explanation", "bless is about to make the hash");
      window.press(KeyCode.CONTROL, KeyCode.ALT, KeyCode.P);
      window.until(
          () -> {
            assertThat(window.bench().appearance().zoom().get()).isGreaterThan(140);
            assertThat(Stream.of("source", "graph", "output", "stack", "lexicals", "console"))
                .filteredOn(id -> window.bench().dock().isOpen(id).get())
                .containsExactly("source", "graph", "output");
          });
      window.press(KeyCode.CONTROL, KeyCode.ALT, KeyCode.P);
      window.until(() -> assertThat(window.bench().appearance().zoom().get()).isEqualTo(100));
    }
  }

  @Test
  void aBugIsNotGivenAwayUntilTheAnswerIsAskedFor() {
    try (DebugWindow window = DebugWindow.onSample(folder, "lessons/03-invocant.pl")) {
      window.stoppedAt("03-invocant.pl:10").shows("#lesson", "Why does the second one die?");
      window.lacks("#lesson", "the string 'Account'").until(() -> assertBlank(window, true));
      window.click("#lesson", "Hint").shows("#lesson", "the string 'Account'");
      window.until(() -> assertBlank(window, false));
      window.press(KeyCode.F5).stoppedAt("03-invocant.pl:19");
      window.command("p 'asked' . ' after'").shows("#console", "asked after");
      window.lacks("#console", "was called on").lacks("#explanation", "was called on");
      window.lacks("#lesson", "$account->deposit(5)").click("#lesson", "Answer");
      window.shows("#lesson", "$account->deposit(5)").shows("#explanation", "was called on");
    }
  }

  private static void assertBlank(DebugWindow window, boolean isBlank) {
    assertThat(window.bench().root().lookupAll(".lesson-answer"))
        .allMatch(text -> ((Text) text).getFill().equals(Color.TRANSPARENT));
    assertThat(window.bench().root().lookupAll(".lesson-hint"))
        .isNotEmpty()
        .allMatch(text -> ((Text) text).getFill().equals(Color.TRANSPARENT) == isBlank);
  }

  @Test
  void thePastCountsThePartsOfALargeArrayThatItDidNotKeep() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "my $big = [1 .. 5000];\n1;\n1;\n")) {
      window.stoppedAt("main.pl:1").press(KeyCode.F10).stoppedAt("main.pl:2");
      window.press(KeyCode.F10).stoppedAt("main.pl:3").shows("#graph", "4,988 more");
      window.press(KeyCode.F7).stoppedAt("main.pl:2").shows("#graph", "4,988 more");
    }
  }
}
