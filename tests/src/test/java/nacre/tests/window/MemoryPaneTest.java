package nacre.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javafx.scene.Node;
import javafx.scene.chart.XYChart;
import javafx.scene.control.TreeTableView;
import javafx.scene.input.KeyCode;
import javafx.scene.text.Text;
import nacre.core.heap.MemoryRow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Memory pane, on a program that grows in three ways. */
class MemoryPaneTest {
  private static final String PROGRAM =
      """
      my (%cache, $audit);
      sub leak { my $job = bless {}, 'Job'; $job->{self} = $job }
      for my $round (1 .. 3) {
        $cache{"page$round"} = bless [ 1 .. 40_000 * $round ], 'Page';
        $audit .= '.' x 900_000 if $round == 1;
        leak() for 1 .. 1000;
        $DB::single = 1;
        print $round;
      }
      """;

  @TempDir Path folder;

  private DebugWindow open() throws IOException {
    DebugWindow window = DebugWindow.onText(folder, PROGRAM);
    window.stoppedAt("main.pl:1").press(KeyCode.F5).stoppedAt("main.pl:8");
    return window.press(KeyCode.CONTROL, KeyCode.ALT, KeyCode.M).shows("#memory", "%cache");
  }

  private static List<String> names(DebugWindow window) {
    return ((TreeTableView<?>) window.find("#memory"))
        .getRoot().getChildren().stream()
            .map(item -> ((MemoryRow) item.getValue()).name())
            .toList();
  }

  @Test
  void showsSizesGrowthAndOneRowForIdenticalCycles() throws IOException {
    try (DebugWindow window = open()) {
      window
          .shows("#memory", "1.2 MB", "$audit", "cycle of Job ×1,000")
          .shows("#memory-map", "%cache")
          .shows("#memory-totals", "Traced");
      window.press(KeyCode.F5).shows("#memory", "+2.4 MB", "cycle of Job ×2,000");
      window.until(
          () ->
              assertThat(((XYChart<?, ?>) window.find("#memory-chart")).getData().get(0).getData())
                  .hasSize(2));
      window
          .click("#memory-pane", "Bless Sites")
          .shows("#memory", "main.pl:2", "Job, 2,000 objects (+1,000)");
    }
  }

  @Test
  void sortsByAColumn() throws IOException {
    try (DebugWindow window = open()) {
      window.until(() -> assertThat(names(window)).startsWith("%cache", "$audit"));
      window
          .click("#memory", "Own")
          .until(() -> assertThat(names(window)).startsWith("$audit", "cycle of Job ×1,000"));
    }
  }

  @Test
  void aTileShowsTheEndOfAPathThatDoesNotFit() throws IOException {
    String program =
        """
        my %cache = map { 'x' x 25 . $_ => [ 1 .. 40_000 ] } qw(a b c d e f g h);
        $DB::single = 1;
        print 1;
        """;
    try (DebugWindow window = DebugWindow.onText(folder, program)) {
      window.stoppedAt("main.pl:1").press(KeyCode.F5).stoppedAt("main.pl:3");
      window.press(KeyCode.CONTROL, KeyCode.ALT, KeyCode.M).shows("#memory", "%cache");
      window.click("#memory-map", "%cache").press(KeyCode.RIGHT);
      window.until(
          () ->
              assertThat(window.find("#memory-map").lookupAll(".text"))
                  .map(drawn -> ((Text) drawn).getText())
                  .anyMatch(text -> text.startsWith("...") && text.contains("xc}")));
    }
  }

  @Test
  void theChartGoesWhenItHasNothingToShow() throws IOException {
    try (DebugWindow window = open()) {
      Node chart = DebugWindow.ask(() -> window.find("#memory-chart"));
      window.press(KeyCode.SHIFT, KeyCode.F5).until(() -> assertThat(chart.isVisible()).isFalse());
    }
  }

  @Test
  void aRowOpensAndLeadsToItsHoldersAndTheGraph() throws IOException {
    try (DebugWindow window = open()) {
      window.click("#memory-map", "%cache").press(KeyCode.RIGHT).shows("#memory", "$cache{page1}");
      window
          .click("#memory-map", "$cache{page1}")
          .click("#memory-holders")
          .shows("#inspector", "$cache{page1}");
      window.click("#memory-graph").shows("#graph", "Page");
    }
  }
}
