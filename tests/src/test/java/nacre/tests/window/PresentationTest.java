package nacre.tests.window;

import static javafx.scene.input.KeyCode.ALT;
import static javafx.scene.input.KeyCode.CONTROL;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import javafx.css.PseudoClass;
import javafx.geometry.Bounds;
import javafx.scene.Node;
import javafx.scene.input.KeyCode;
import javafx.scene.text.Text;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a class sees on a projector of 1280×720. */
class PresentationTest {
  private static final String NAME = "AClassWithAVeryLongName" + "ThatGoesOn".repeat(4);
  private static final String PROGRAM =
      """
      $total = 0; my $one = [1]; my $two = $one;
      for (3, 4) {
        $total += $_;
      }
      @%1$s::ISA = 'Base%1$s';
      %1$s->greet;
      print "done\\n";
      1;
      %2$s
      sub Base%1$s::greet {
        my $line = 'a line that is a good deal wider than the source pane is' . ' and ends here';
      }
      """
          .formatted(
              NAME,
              "# A comment that is long enough to wrap, as it is wider than the pane.\n".repeat(9));

  @TempDir Path folder;
  private DebugWindow window;

  @BeforeEach
  void open() throws IOException {
    window = DebugWindow.onText(folder, PROGRAM).stoppedAt("main.pl:1");
    window.until(() -> assertThat(window.bench().root().getWidth()).isEqualTo(1280));
  }

  @AfterEach
  void close() {
    window.close();
  }

  @Test
  void theCurrentLineAndTheExplanationAreWhole() {
    window.command("c 20").stoppedAt("main.pl:20").press(CONTROL, ALT, KeyCode.P);

    window.shows("#explanation", "is the first argument.");
    window.until(
        () -> {
          Node line = window.gutter(20).getParent();
          Bounds source = onScene(window.find(".source"));
          assertThat(line.lookupAll(".text"))
              .isNotEmpty()
              .allMatch(text -> source.contains(onScene(text)));
          Text words = (Text) window.find("#explanation").lookup(".text");
          assertThat(words.getText()).endsWith("is the first argument.");
          assertThat(onScene(window.find("#timeline")).contains(onScene(words))).isTrue();
          assertThat(onScene(window.find(".status-bar")).getMaxY()).isLessThanOrEqualTo(720);
        });
  }

  @Test
  void linesWrapAtThePanesEdgeWhenALongerOneIsOutOfView() {
    window.command("c 20").stoppedAt("main.pl:20").command("c 7").stoppedAt("main.pl:7");

    window.press(CONTROL, ALT, KeyCode.P);

    window.until(
        () ->
            assertThat(onScene(window.gutter(7).getParent()).getMaxX())
                .isLessThanOrEqualTo(onScene(window.find(".source")).getMaxX()));
  }

  @Test
  void outputIsGivenRoomOnceThereIsSome() {
    window.command("c 7").stoppedAt("main.pl:7").press(CONTROL, ALT, KeyCode.P);
    window.until(() -> assertThat(onScene(outputPane()).getHeight()).isLessThan(60));

    window.press(KeyCode.F10).shows("#output", "done");
    window.until(() -> assertThat(onScene(outputPane()).getHeight()).isGreaterThan(110));
  }

  @Test
  void theGraphsTextIsNeverUnderTwelvePixels() {
    window.command("c 20").stoppedAt("main.pl:20");

    window.until(
        () ->
            assertThat(window.find("#graph").lookupAll(".words"))
                .hasSizeGreaterThan(10)
                .allMatch(
                    text ->
                        ((Text) text).getFont().getSize() * text.getLocalToSceneTransform().getMyy()
                            >= 12));
  }

  @Test
  void theLineJustRunIsMarkedAfterAStepButNotAfterARun() {
    window
        .command("c 5")
        .stoppedAt("main.pl:5")
        .until(() -> assertThat(marked(".source", "just-run")).isEmpty());

    window.press(KeyCode.F10).stoppedAt("main.pl:6");
    window.until(
        () ->
            assertThat(marked(".source", "just-run"))
                .containsExactly(window.gutter(5).getParent()));
  }

  @Test
  void afterAStepOverARecordedCallTheLineJustRunIsTheCall() {
    window
        .click("#record")
        .command("c 6")
        .stoppedAt("main.pl:6")
        .press(KeyCode.F10)
        .stoppedAt("main.pl:7");

    window.until(
        () ->
            assertThat(marked(".source", "just-run"))
                .containsExactly(window.gutter(6).getParent()));
  }

  @Test
  void packageVariablesStandBesideTheirLines() {
    window.command("c 3").stoppedAt("main.pl:3").press(KeyCode.F10);

    window.showsBeside(3, "$_ = 4, $total = 3");
    window.press(KeyCode.F7).showsBeside(3, "$_ = 3, $total = 0");
  }

  @Test
  void anArrowIsLitUnderThePointer() {
    window.command("c 3").stoppedAt("main.pl:3").until(() -> assertThat(arrows()).hasSize(2));
    Node arrow = DebugWindow.ask(() -> window.find(".graph-link"));

    window.robot().moveTo(arrow.lookup(".ink-tip"));

    window.until(() -> assertThat(marked("#graph", "lit")).hasSize(2).contains(arrow));
  }

  @Test
  void aKeyLightsEachArrowInTurn() {
    window.command("c 3").stoppedAt("main.pl:3").press(CONTROL, KeyCode.DIGIT5).focusedOn("#graph");

    for (int turn = 0; turn < 2; turn++) {
      int index = turn;
      window
          .press(KeyCode.A)
          .until(
              () ->
                  assertThat(marked("#graph", "lit"))
                      .contains(arrows().get(index))
                      .doesNotContain(arrows().get(1 - index)));
    }
  }

  private Node outputPane() {
    return window.find("#program-input").getParent().getParent();
  }

  private List<Node> arrows() {
    return window.find(".graph-link").getParent().getChildrenUnmodifiable();
  }

  private Set<Node> marked(String within, String state) {
    return window.find(within).lookupAll("*").stream()
        .filter(node -> node.getPseudoClassStates().contains(PseudoClass.getPseudoClass(state)))
        .collect(Collectors.toSet());
  }

  private static Bounds onScene(Node node) {
    return node.localToScene(node.getLayoutBounds());
  }
}
