package nacre.gui.pane;

import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javafx.application.Platform;
import nacre.protocol.data.DebugException;

/** Keeps work that can wait off the UI thread. */
public final class Background {
  private Background() {}

  /** Runs tasks in order, on a thread that ends when it has nothing to do. */
  public static Executor executor(String name) {
    return new ThreadPoolExecutor(
        0,
        1,
        30,
        TimeUnit.SECONDS,
        new LinkedBlockingQueue<>(),
        task -> {
          Thread thread = new Thread(task, "nacre-" + name);
          thread.setDaemon(true);
          return thread;
        });
  }

  /** Does the work on the lane, and then exactly one of the other two on the UI thread. */
  public static <T> void run(
      Executor executor, Callable<T> work, Consumer<T> done, Consumer<Exception> failed) {
    run(executor, Platform::runLater, work, done, failed);
  }

  static <T> void run(
      Executor executor,
      Executor ui,
      Callable<T> work,
      Consumer<T> done,
      Consumer<Exception> failed) {
    executor.execute(
        () -> {
          try {
            T result = work.call();
            ui.execute(() -> done.accept(result));
          } catch (Exception e) {
            ui.execute(() -> failed.accept(e));
          }
        });
  }

  /** A failure as a sentence for the user. */
  public static String explain(Throwable failure) {
    return failure instanceof DebugException known
        ? known.getMessage()
        : "Nacre met a fault of its own: " + failure;
  }
}
