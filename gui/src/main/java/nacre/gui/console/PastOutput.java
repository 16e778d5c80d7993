package nacre.gui.console;

import java.util.Optional;
import javafx.scene.Node;
import javafx.scene.layout.BorderPane;
import nacre.core.selection.Selection;
import nacre.core.selection.Timeline;
import nacre.gui.pane.PaneHost;

/** Puts what the program had written by a recorded step in place of its live output. */
final class PastOutput {
  private PastOutput() {}

  static void install(PaneHost host, BorderPane pane) {
    Node live = pane.getCenter();
    Node input = pane.getBottom();
    Transcript past =
        new Transcript(
            host,
            "past-output",
            "Output up to this step",
            "Nothing had been printed by this step.");
    host.onRefresh(
        () -> {
          Optional<Timeline> timeline =
              host.selection().flatMap(Selection::timeline).filter(Timeline::isPast);
          pane.setCenter(timeline.isPresent() ? past : live);
          pane.setBottom(timeline.isPresent() ? null : input);
          past.clear();
          timeline.stream()
              .flatMap(shown -> shown.recording().output(shown.position()).stream())
              .forEach(text -> past.write(text.error() ? Transcript.ERROR : "plain", text.text()));
        });
  }
}
