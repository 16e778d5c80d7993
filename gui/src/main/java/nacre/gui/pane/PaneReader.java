package nacre.gui.pane;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import nacre.core.session.Session;

/**
 * One pane's reads of the program. They run one at a time, off the UI thread, and only the latest
 * counts: a read is dropped when another follows it, or when the program moves on.
 */
public final class PaneReader {
  private final PaneHost host;
  private final Executor executor;
  private final Executor ui;
  private final AtomicLong latest = new AtomicLong();

  PaneReader(PaneHost host, Executor executor, Executor ui) {
    this.ui = ui;
    this.host = host;
    this.executor = executor;
  }

  /** Reads, then shows the result on the UI thread. A failure is reported in the status bar. */
  public <T> void read(Function<Session, T> read, Consumer<T> show) {
    read(read, show, host::report);
  }

  /** Reads, then shows the result or the message of the failure on the UI thread. */
  public <T> void read(Function<Session, T> read, Consumer<T> show, Consumer<String> failed) {
    long mine = latest.incrementAndGet();
    host.read(executor, ui, () -> latest.get() == mine, read, show, failed);
  }

  /** Drops the read that is under way. */
  public void cancel() {
    latest.incrementAndGet();
  }
}
