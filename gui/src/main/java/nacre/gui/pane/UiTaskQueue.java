package nacre.gui.pane;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import javafx.application.Platform;

/**
 * Runs tasks on the UI thread, in order. JavaFX would keep a task that comes after a frame is due
 * until that frame has been drawn without it, so a frame can ask for those that are waiting.
 */
final class UiTaskQueue implements Executor {
  private final Queue<Runnable> waiting = new ConcurrentLinkedQueue<>();

  @Override
  public void execute(Runnable task) {
    waiting.add(task);
    Platform.runLater(this::runWaiting);
  }

  void runWaiting() {
    for (Runnable task = waiting.poll(); task != null; task = waiting.poll()) {
      task.run();
    }
  }
}
