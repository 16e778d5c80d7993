package nacre.gui.pane;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javafx.application.Platform;
import nacre.core.selection.Selection;
import nacre.core.selection.SelectionEvent;
import nacre.core.session.SessionEvent;

/** Brings one session's events to the UI thread in batches, so that a burst cannot flood it. */
final class EventRelay {
  private final List<SessionEvent> waiting = new ArrayList<>();
  private final Consumer<SessionEvent> handler;
  private final Runnable unsubscribe;
  private volatile boolean closed;

  EventRelay(Selection selection, Consumer<SessionEvent> streams, Consumer<SessionEvent> handler) {
    this.handler = handler;
    this.unsubscribe =
        selection.subscribe(
            event -> {
              if (event instanceof SessionEvent.Output || event instanceof SessionEvent.Reported) {
                streams.accept(event);
              } else {
                enqueue(event);
              }
            });
  }

  void close() {
    closed = true;
    unsubscribe.run();
  }

  private synchronized void enqueue(SessionEvent event) {
    if (waiting.isEmpty()) {
      Platform.runLater(this::deliver);
    } else if (!(event instanceof SelectionEvent.StatusChanged)
        && event.equals(waiting.get(waiting.size() - 1))) {
      return;
    }
    waiting.add(event);
  }

  private synchronized List<SessionEvent> take() {
    List<SessionEvent> batch = List.copyOf(waiting);
    waiting.clear();
    return batch;
  }

  private void deliver() {
    for (SessionEvent event : take()) {
      if (!closed) {
        handler.accept(event);
      }
    }
  }
}
