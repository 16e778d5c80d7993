package nacre.gui.pane;

import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javafx.application.Platform;
import nacre.core.system.Threads;

/** Keeps work that can wait off the UI thread. */
public final class Background {
  private Background() {}

  /** Runs tasks in order, on a thread that ends when it has nothing to do. */
  public static Executor executor(String name) {
    return new ThreadPoolExecutor(
        0, 1, 30, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Threads.named(name));
  }

  /** Does the work with the executor, and then exactly one of the other two on the UI thread. */
  public static <T> void run(
      Executor executor, Callable<T> work, Consumer<T> done, Consumer<Throwable> failed) {
    run(executor, Platform::runLater, work, done, failed);
  }

  static <T> void run(
      Executor executor,
      Executor ui,
      Callable<T> work,
      Consumer<T> done,
      Consumer<Throwable> failed) {
    executor.execute(
        () -> {
          try {
            T result = work.call();
            ui.execute(() -> done.accept(result));
          } catch (Exception | Error e) {
            ui.execute(() -> failed.accept(e));
          }
        });
  }
}
