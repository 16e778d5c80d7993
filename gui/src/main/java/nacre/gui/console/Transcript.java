package nacre.gui.console;

import java.util.Locale;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import javafx.application.Platform;
import javafx.scene.control.Label;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.StackPane;
import nacre.gui.pane.Background;
import nacre.gui.pane.Controls;
import nacre.gui.pane.DelayedTask;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.Signal;
import org.jspecify.annotations.Nullable;

/** Text that scrolls by, in which {@code at FILE line N} is a link. Any thread may write to it. */
final class Transcript extends BorderPane {
  static final String ERROR = "error";

  private static final long LEAST_GAP_MILLIS = 30;

  private final LineBuffer buffer = new LineBuffer();
  private final Supplier<TranscriptArea> newArea;
  private final StackPane layers;
  private final Label dropped = Controls.label("", "hint");
  private final Label placeholder;
  private final Executor executor = Background.executor("transcript");
  private final AtomicBoolean stale = new AtomicBoolean();
  private final Signal<Transcript> updates = new Signal<>();
  private final DelayedTask rest = new DelayedTask(this::restIsOver);
  private boolean busy;
  private Margin margin = Margin.NONE;

  /** Made with the first text, as it is costly and many a transcript never has any. */
  private @Nullable TranscriptArea area;

  private volatile boolean written;

  Transcript(PaneHost host, String id, String name, String whenEmpty) {
    newArea = () -> new TranscriptArea(host, id, name, this::clear);
    placeholder = Controls.label(whenEmpty, "empty-state");
    placeholder.getStyleClass().add("transcript-empty");
    placeholder.setMouseTransparent(true);
    layers = new StackPane(placeholder);
    dropped.managedProperty().bind(dropped.textProperty().isNotEmpty());
    setTop(dropped);
    setCenter(layers);
    setMinSize(0, 0);
  }

  void write(String style, String text) {
    written = true;
    buffer.add(style, text);
    changed();
  }

  void clear() {
    if (written) {
      buffer.clear();
      margin.cleared();
      changed();
    }
  }

  /** The number of the line that the next text goes into. */
  long nextLine() {
    return buffer.nextLine();
  }

  /** Draws a margin, or the same one anew. */
  void setMargin(Margin next) {
    margin = next;
    if (area != null) {
      area.setMargin(next);
    }
  }

  /** Keeps a line in view. */
  void reveal(long line) {
    if (area != null) {
      area.reveal(line);
    }
  }

  /** Goes back to showing the latest line as more arrive. */
  void follow() {
    if (area != null) {
      area.follow();
    }
  }

  /** Sent each time that new text has been put on show. */
  Signal<Transcript> updates() {
    return updates;
  }

  private void changed() {
    if (!stale.getAndSet(true)) {
      Platform.runLater(this::catchUp);
    }
  }

  private void restIsOver() {
    busy = false;
    catchUp();
  }

  private void catchUp() {
    if (!busy && stale.getAndSet(false)) {
      busy = true;
      Background.run(
          executor,
          () -> TranscriptArea.render(buffer.take()),
          this::show,
          failure -> busy = false);
    }
  }

  private void show(TranscriptArea.Rendered update) {
    if (area == null) {
      area = newArea.get();
      area.setMargin(margin);
      layers.getChildren().add(0, area);
    }
    long start = System.nanoTime();
    area.show(update);
    long first = update.first();
    dropped.setText(
        first == 0 ? "" : String.format(Locale.ROOT, " %,d earlier lines were dropped.", first));
    placeholder.setVisible(area.isEmpty());
    if (!area.isEmpty()) {
      updates.send(this);
    }
    // However fast text comes, showing it takes no more than a tenth of the UI thread's time.
    rest.start(Math.min(1000, LEAST_GAP_MILLIS + (System.nanoTime() - start) * 9 / 1_000_000));
  }
}
