package nacre.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import javafx.geometry.Bounds;
import javafx.scene.control.ButtonBase;
import javafx.scene.control.Labeled;
import javafx.scene.control.ListView;
import javafx.scene.control.TextInputControl;
import javafx.scene.control.TreeView;
import javafx.scene.input.Clipboard;
import javafx.scene.input.KeyCode;
import javafx.scene.text.Text;
import nacre.gui.action.Action;
import nacre.gui.value.TreeRow;
import nacre.gui.value.ValueTree;
import nacre.tests.Product;
import org.fxmisc.richtext.CodeArea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The panes around the source, and the finish of the window. */
class PanesTest {
  @TempDir Path folder;

  @Test
  void lexicalsAreGroupedMarkedFilteredPagedAndCopied() throws IOException {
    String program =
        """
        use feature 'state';
        our $config = 'on';
        my $kept = { list => [ 1, 'two' ] };
        my $f = sub {
            state $calls = 7;
            my ( $n, $long, @big ) = ( $kept && shift, "line\\n" x 500, 0 .. 99_999 );
            $DB::single = 1;
            $n++;
            return $config;
        };
        $f->(41);
        """;
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.stoppedAt("main.pl:2").press(KeyCode.F5).stoppedAt("main.pl:8");
      window.shows(
          "#lexicals",
          "arguments  as passed\n[0] = 41",
          "my\n$n = 41",
          "captured\n$kept",
          "state\n$calls = 7",
          "our\n$config = 'on'");
      window.expand("#lexicals", "special").shows("#lexicals", "$@ = ''");
      window
          .expand("#lexicals", "@big")
          .expand("#lexicals", "[90000 …")
          .expand("#lexicals", "[99900 …");
      window.expand("#lexicals", "$kept").click("#lexicals", "list");
      window
          .press(KeyCode.F10)
          .stoppedAt("main.pl:9")
          .shows("#lexicals", "$n = 42  was 41", "[99999] = 99999");
      window.until(
          () ->
              assertThat(((ValueTree) window.find("#lexicals")).selected().map(TreeRow::name))
                  .contains("list"));
      copies(window.press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.C), "$kept->{list}");
      copies(window.press(KeyCode.CONTROL, KeyCode.J), "[1,\"two\"]");
      copies(window.press(KeyCode.CONTROL, KeyCode.C), "[1,'two',]");
      window.click("#lexicals-filter").type("long").lacks("#lexicals", "$calls");
      window
          .click("#lexicals", "$long")
          .press(KeyCode.ENTER)
          .shows("#text-viewer", "line\n".repeat(500))
          .press(KeyCode.ESCAPE);
      window.press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.W).shows("#watches", "$long = ");
    }
  }

  @Test
  void aWatchCanStopTheProgramAndAWarningCanToo() throws IOException {
    try (DebugWindow window =
        DebugWindow.onText(
            folder, "my %h = (n => 1);\nmy $x;\n$h{n} = 2;\n$x = 1;\nwarn \"careful\\n\";\n")) {
      window
          .stoppedAt("main.pl:1")
          .press(KeyCode.CONTROL, KeyCode.DIGIT6)
          .enter("$h{n}")
          .enter("1 +");
      window
          .press(KeyCode.F10)
          .stoppedAt("main.pl:2")
          .shows("#watches", "$h{n} = 1", "syntax error");
      window.click("#watches", "1 +").press(KeyCode.DELETE).lacks("#watches", "syntax");
      window.click("#watches", "$h{n}").click("#watch-stop").shows("#watches", "stops on change");
      window
          .press(KeyCode.F5)
          .stoppedAt("main.pl:4")
          .shows("#status", "$h{n} went from '1' to '2'");
      window
          .press(KeyCode.CONTROL, KeyCode.DIGIT7)
          .click("#catch-warn")
          .command("catch")
          .shows("#console", "catch warn");
      window.press(KeyCode.F5).stoppedAt("main.pl:5").showsBeside(5, "Warning: careful");
    }
  }

  @Test
  void aCallbacksStackGoesOnWithTheCallThatScheduledIt() throws IOException {
    Product.needsModule("Mojo::IOLoop");
    String program =
        """
  use Mojo::IOLoop;
  sub late { $DB::single = 1;
    1 }
  sub plan { Mojo::IOLoop->timer(0 => \\&late) }
  plan();
  Mojo::IOLoop->start;
  """;
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.stoppedAt("main.pl:5").press(KeyCode.F5).stoppedAt("main.pl:3");
      window.shows("#stack", "scheduled with Mojo::IOLoop::timer", "main::plan at main.pl line 4");
      window.click("#stack", "main::plan");
      window.until(() -> assertThat(Caret.source(window).getCurrentParagraph()).isEqualTo(3));
    }
  }

  @Test
  void aHeadingThatDoesNotFitKeepsItsStart() throws IOException {
    String program =
        "use Mojo::IOLoop;\nMojo::IOLoop->next_tick(sub { $DB::single = 1;\n1 });\nMojo::IOLoop->start;\n";
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.shows("#status", "main.pl:").press(KeyCode.F5).shows("#stack", "next_tick");
      window.until(
          () ->
              assertThat(window.find("#stack").lookupAll(".frame-name:heading"))
                  .map(heading -> ((Text) heading).getText())
                  .anyMatch(text -> text.startsWith("⋯ scheduled")));
    }
  }

  @Test
  void libraryFramesAreFolded() throws IOException {
    String program =
        "use File::Find;\nsub seen {\n  $DB::single = 1;\n  exit;\n}\neval { find(\\&seen, '.') };\n";
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.stoppedAt("main.pl:6").press(KeyCode.F5).stoppedAt("main.pl:4");
      window.shows("#stack", "library frames", "eval {…}").lacks("#stack", "File::Find::find");
      window.click("#stack", "▸").shows("#stack", "File::Find::find (");
    }
  }

  @Test
  void aFloodOfOutputIsBoundedAndQuickPressesAllCount() throws IOException {
    try (DebugWindow window =
        DebugWindow.onText(
            folder, "$n++;\n".repeat(9) + "print \"row $_\\n\" for 1 .. 60_000;\n")) {
      window.stoppedAt("main.pl:1");
      window
          .robot()
          .interact(
              () ->
                  IntStream.range(0, 8)
                      .forEach(i -> window.bench().actions().get("step-over").run()));
      window
          .stoppedAt("main.pl:9")
          .press(KeyCode.F5)
          .shows("#output", "row 59999\nrow 60000\n")
          .lacks("#output", "row 1\n");
      window.shows(".dock", "55,000 earlier lines were dropped");
    }
  }

  @Test
  void everyControlHasANameAndNoTwoActionsShareAKey() {
    try (DebugWindow window = DebugWindow.onSample(folder, "zoo.pl")) {
      window
          .stoppedAt("zoo.pl:14")
          .click("#tab-watches")
          .click("#tab-breakpoints")
          .click("#tab-output");
      window.until(
          () -> {
            assertThat(window.bench().root().lookupAll("*"))
                .filteredOn(
                    node ->
                        node instanceof ButtonBase
                            || node instanceof TextInputControl
                            || node instanceof ListView
                            || node instanceof TreeView
                            || node instanceof CodeArea)
                .hasSizeGreaterThan(30)
                .allMatch(
                    node ->
                        node.getAccessibleText() != null
                            || (node instanceof Labeled label && label.getText() != null));
            assertThat(window.bench().actions().all())
                .allMatch(action -> action.tip().endsWith("."))
                .extracting(Action::keyText)
                .filteredOn(key -> !key.isEmpty())
                .doesNotHaveDuplicates();
          });
      window
          .press(KeyCode.CONTROL, KeyCode.DIGIT5)
          .press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.M);
      window.until(
          () ->
              assertThat(window.find("#graph-pane").getLayoutBounds().getWidth())
                  .isGreaterThan(1200));
      window.press(KeyCode.F1).enter("reset layout").shows(".source", "Night shift");
    }
  }

  @Test
  void aDraggedDividerStaysUntilTheLayoutIsReset() {
    double dragged;
    try (DebugWindow window = DebugWindow.onSample(folder, "zoo.pl")) {
      window.stoppedAt("zoo.pl:14");
      Bounds graph =
          DebugWindow.ask(
              () ->
                  window
                      .find("#graph-pane")
                      .localToScreen(window.find("#graph-pane").getLayoutBounds()));
      window.robot().drag(graph.getMinX() - 2, graph.getCenterY()).moveBy(100, 0).dropBy(100, 0);
      dragged = graph.getWidth() - 200;
      graphIsAsWideAs(window, dragged);
    }
    try (DebugWindow window = DebugWindow.onSample(folder, "zoo.pl")) {
      graphIsAsWideAs(window.stoppedAt("zoo.pl:14"), dragged);
      graphIsAsWideAs(window.press(KeyCode.F1).enter("reset layout"), dragged + 200);
    }
  }

  private static void graphIsAsWideAs(DebugWindow window, double width) {
    window.until(
        () ->
            assertThat(window.find("#graph-pane").getLayoutBounds().getWidth())
                .isBetween(width - 5, width + 5));
  }

  private static void copies(DebugWindow window, String text) {
    window.until(
        () ->
            assertThat(Clipboard.getSystemClipboard().getString())
                .isEqualToIgnoringWhitespace(text));
  }

  @Test
  void aWatchOutOfScopeSaysSoAndARowThatCannotBeSetSaysWhy() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "my $pi = \\3.14;\nmy $n = 3;\n1;\n")) {
      window.stoppedAt("main.pl:1").press(KeyCode.CONTROL, KeyCode.DIGIT6).enter("$n * 2");
      window.shows("#watches", "not in scope here");
      window.press(KeyCode.F10).press(KeyCode.F10).shows("#watches", "$n * 2 = 6");
      window
          .press(KeyCode.CONTROL, KeyCode.DIGIT3)
          .expand("#lexicals", "$pi")
          .shows("#lexicals", "read-only")
          .press(KeyCode.DOWN)
          .press(KeyCode.F2)
          .shows("#message", "cannot be set: it is read-only.");
    }
  }

  @Test
  void aWatchIsNotMarkedForANewListOrANewRun() throws IOException {
    try (DebugWindow window =
        DebugWindow.onText(folder, "my @a = (2, 1);\nmy $id = $$;\n1;\n1;\n")) {
      window.stoppedAt("main.pl:1").command("c 3").stoppedAt("main.pl:3");
      window.press(KeyCode.CONTROL, KeyCode.DIGIT6).enter("sort @a").enter("0 + $$");
      window.shows("#watches", "[1, 2]", "0 + $$ = ").press(KeyCode.F10).stoppedAt("main.pl:4");
      window.lacks("#watches", "was").press(KeyCode.CONTROL, KeyCode.SHIFT, KeyCode.F5);
      window.stoppedAt("main.pl:1").shows("#watches", "not in scope").lacks("#watches", "was");
    }
  }
}
