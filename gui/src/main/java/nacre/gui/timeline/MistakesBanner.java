package nacre.gui.timeline;

import java.util.List;
import java.util.Optional;
import javafx.beans.value.ObservableValue;
import javafx.scene.layout.VBox;
import nacre.core.code.Mistake;
import nacre.core.explain.run.RunReview;
import nacre.core.selection.Selection;
import nacre.core.session.Status;
import nacre.core.value.PerlText;
import nacre.gui.pane.Banner;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.SourceLine;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.StopInfo;

/** Shows the likely mistakes of a run that is over, one at a time, until the next run. */
final class MistakesBanner {
  private final PaneHost host;
  private final Banner banner = new Banner("mistakes");
  private List<Mistake> shown = List.of();
  private boolean isReviewed;

  private MistakesBanner(PaneHost host) {
    this.host = host;
  }

  static void install(Workbench bench, ObservableValue<Boolean> isAllowed) {
    PaneHost host = bench.host();
    MistakesBanner mistakes = new MistakesBanner(host);
    VBox strip = new VBox(mistakes.banner);
    strip.visibleProperty().bind(isAllowed);
    strip.managedProperty().bind(isAllowed);
    bench.addStrip(strip);
    host.session().addListener((property, before, now) -> mistakes.clear());
    host.onRefresh(mistakes::refresh);
  }

  private void refresh() {
    if (host.status().get() instanceof Status.Running) {
      clear();
    } else if (host.session().get().isPresent() && !isReviewed) {
      host.read(MistakesBanner::find, review -> review.ifPresent(this::take));
    }
  }

  private static Optional<RunReview> find(Selection selection) {
    Status status = selection.status();
    boolean isOver =
        status instanceof Status.Exited
            || (status instanceof Status.Stopped stopped
                && stopped.info().reason() == StopInfo.Reason.END);
    return isOver ? RunReview.of(selection) : Optional.empty();
  }

  private void clear() {
    isReviewed = false;
    banner.clear();
  }

  private void take(RunReview review) {
    isReviewed = true;
    shown = review.mistakes();
    if (!shown.isEmpty()) {
      show(0);
    }
  }

  private void show(int index) {
    Mistake mistake = shown.get(index);
    SourceLine place = new SourceLine(mistake.file(), mistake.line());
    String count = shown.size() == 1 ? "" : " %d of %d".formatted(index + 1, shown.size());
    String text = "Likely mistake%s, at %s: %s".formatted(count, place.brief(), mistake.text());
    banner
        .say(PerlText.printable(text.replace("`", "")))
        .offer("Show Line " + mistake.line(), () -> host.sourceRequests().send(place));
    if (shown.size() > 1) {
      banner.offer("Next", () -> show((index + 1) % shown.size()));
    }
    banner.offer("Hide", banner::clear);
  }
}
