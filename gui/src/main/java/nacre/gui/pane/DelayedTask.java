package nacre.gui.pane;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javafx.application.Platform;

/**
 * Runs a task on the UI thread after a wait. An animation would do too, but while one is playing
 * JavaFX wakes for every frame.
 */
public final class DelayedTask {
  private final Runnable task;
  private long setting;

  public DelayedTask(Runnable task) {
    this.task = task;
  }

  /** Sets it, in place of any earlier setting. */
  public void start(long millis) {
    long mine = ++setting;
    CompletableFuture.delayedExecutor(millis, TimeUnit.MILLISECONDS, Platform::runLater)
        .execute(
            () -> {
              if (mine == setting) {
                task.run();
              }
            });
  }

  public void stop() {
    setting++;
  }
}
