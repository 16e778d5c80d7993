package nacre.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javafx.geometry.Bounds;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.ScrollBar;
import javafx.scene.input.KeyCode;
import javafx.scene.text.Text;
import org.fxmisc.richtext.CodeArea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the panes are drawn from one stop to the next. */
class SteppingViewTest {
  @TempDir Path folder;

  private static List<Text> drawn(DebugWindow window, String pane, String selector) {
    return window.find(pane).lookupAll(selector).stream()
        .filter(Sight::isOnShow)
        .map(Text.class::cast)
        .toList();
  }

  private static Bounds place(Node node) {
    return node.localToScene(node.getLayoutBounds());
  }

  @Test
  void textThatDoesNotFitEndsOrStartsWithAnEllipsisInsideItsPane() throws IOException {
    String name = "Very::" + "Long::".repeat(20) + "name";
    String program =
        "sub %s {\n  my $text = 'wide ' x 30;\n  $DB::single = 1;\n  1;\n}\n%s();\n"
            .formatted(name, name);
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.stoppedAt("main.pl:6").press(KeyCode.F5).stoppedAt("main.pl:4");
      window.until(
          () -> {
            assertThat(drawn(window, "#lexicals", ".row-value"))
                .map(Text::getText)
                .anyMatch(text -> text.matches("'wide wide .*…"));
            assertThat(drawn(window, "#stack", ".frame-name"))
                .map(Text::getText)
                .anyMatch(text -> text.matches("….*Long::name"));
            for (String pane : List.of("#lexicals", "#stack")) {
              double edge = place(window.find(pane)).getMaxX();
              assertThat(drawn(window, pane, ".row-text"))
                  .filteredOn(text -> !text.getText().isEmpty())
                  .allMatch(text -> place(text).getMaxX() <= edge);
            }
          });
    }
  }

  @Test
  void aValueThatAloneChangesIsDrawnAnewAtEachStep() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "my $n = 1;\n" + "$n++;\n".repeat(5))) {
      window.stoppedAt("main.pl:1");
      for (int n = 1; n <= 5; n++) {
        String value = Integer.toString(n);
        window.press(KeyCode.F10).stoppedAt("main.pl:" + (n + 1));
        window.until(
            () ->
                assertThat(drawn(window, "#lexicals", ".row-value"))
                    .map(Text::getText)
                    .contains(value));
      }
    }
  }

  @Test
  void aCommandThatChangesAValueIsShownAndMarkedAtOnce() throws IOException {
    try (DebugWindow window = DebugWindow.onText(folder, "my $n = 1;\n$n += 0;\n1;\n")) {
      window.stoppedAt("main.pl:1").press(KeyCode.F10).stoppedAt("main.pl:2");
      window.press(KeyCode.F10).stoppedAt("main.pl:3").command("p $n += 41");
      window.shows("#lexicals", "$n = 42  was 1").showsBeside(2, "$n = 42");
      window.until(
          () -> {
            Node patch = window.find("#lexicals").lookup(".row-highlight");
            assertThat(patch).isNotNull().matches(Sight::isOnShow);
            assertThat(drawn(window, "#lexicals", ".row-value"))
                .filteredOn(text -> place(patch).contains(place(text)))
                .map(Text::getText)
                .containsExactly("42");
          });
    }
  }

  @Test
  void theCurrentLineStaysInViewAndTheScrollBarGoesWithIt() throws IOException {
    String program = "my $n;\n" + "$n++;\n".repeat(30) + "\n".repeat(200) + "$n--;\n$n--;\n";
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      for (int line = 1; line <= 31; line++) {
        int index = line - 1;
        window.stoppedAt("main.pl:" + line).until(() -> assertInView(window, index));
        window.press(KeyCode.F10);
      }
      window.stoppedAt("main.pl:232").until(() -> assertInView(window, 231));
      window.until(
          () -> assertThat(bar(window).getValue()).isGreaterThan(0.9 * bar(window).getMax()));
      window.robot().interact(() -> bar(window).setValue(0));
      window.until(() -> assertInView(window, 0));
    }
  }

  private static void assertInView(DebugWindow window, int index) {
    CodeArea area = (CodeArea) window.find(".source");
    assertThat(area.allParToVisibleParIndex(index)).isPresent();
  }

  private static ScrollBar bar(DebugWindow window) {
    return window.find("#sources").lookupAll(".scroll-bar").stream()
        .map(ScrollBar.class::cast)
        .filter(bar -> bar.getOrientation() == Orientation.VERTICAL)
        .findFirst()
        .orElseThrow();
  }

  @Test
  void valuesBesideALineEndInsideTheEditorAndALongFileHasAThumbToHold() throws IOException {
    String line = "my ($one, $two, $three) = ('wide ' x 9) x 3;\n";
    try (DebugWindow window = DebugWindow.onText(folder, line + "1;\n".repeat(9000))) {
      window.stoppedAt("main.pl:1").press(KeyCode.F10).stoppedAt("main.pl:2");
      window.until(
          () -> {
            double edge = place(window.find(".source")).getMaxX();
            assertThat(drawn(window, ".source", ".inline-text"))
                .singleElement()
                .matches(text -> text.getText().endsWith("…") && place(text).getMaxX() <= edge);
            assertThat(place(bar(window).lookup(".thumb")).getHeight()).isGreaterThan(20);
          });
    }
  }
}
