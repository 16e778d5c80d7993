package nacre.gui;

import javafx.scene.Scene;
import nacre.core.session.Status;
import nacre.gui.pane.DelayedTask;
import nacre.gui.pane.PaneHost;
import nacre.gui.workbench.Workbench;

/**
 * Has a new window draw the first stop in the source before it makes its other panes, which takes
 * about as long again.
 */
final class DeferredPanes {
  /** A program that is slow to compile leaves time for the panes. */
  private static final long PATIENCE_MILLIS = 500;

  /** A frame needs the UI thread once more when it has been painted, to reach the screen. */
  private static final long PAINT_MILLIS = 60;

  private final Workbench bench;
  private final Scene scene;
  private final Runnable watcher = this::frameIsReady;
  private final DelayedTask alarm = new DelayedTask(this::release);

  private DeferredPanes(Workbench bench) {
    this.bench = bench;
    this.scene = bench.stage().getScene();
  }

  /** Call it once the window is on show, and its program is starting. */
  static void thenFill(Workbench bench) {
    DeferredPanes first = new DeferredPanes(bench);
    first.scene.addPostLayoutPulseListener(first.watcher);
    first.alarm.start(PATIENCE_MILLIS);
  }

  private void frameIsReady() {
    PaneHost host = bench.host();
    Status status = host.status().get();
    if ((status instanceof Status.Stopped || status instanceof Status.Exited)
        && host.pending().get() == 0) {
      scene.removePostLayoutPulseListener(watcher);
      alarm.start(PAINT_MILLIS);
    }
  }

  private void release() {
    scene.removePostLayoutPulseListener(watcher);
    bench.dock().fill();
  }
}
