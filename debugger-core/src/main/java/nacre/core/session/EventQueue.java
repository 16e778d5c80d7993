package nacre.core.session;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import nacre.core.system.Threads;

/** The session's own thread, and the listeners that it tells. */
public final class EventQueue {
  private static final int OUTPUT_AHEAD = 16;

  private final Listeners listeners = new Listeners();
  private final Semaphore room = new Semaphore(OUTPUT_AHEAD);
  private final ThreadLocal<Boolean> inside = ThreadLocal.withInitial(() -> false);

  // The thread ends when it has been idle, so a session that is closed leaves none behind.
  private final ThreadPoolExecutor thread =
      new ThreadPoolExecutor(
          0, 1, 5, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Threads.named("session"));

  public Runnable subscribe(Consumer<SessionEvent> listener) {
    return listeners.add(listener);
  }

  /** Does something on the session's thread, after all that is waiting. */
  public void later(Runnable task) {
    thread.execute(
        () -> {
          inside.set(true);
          task.run();
        });
  }

  /** Like {@link #later}, for output: a program that prints faster than it is taken has to wait. */
  public void laterThrottled(Runnable task) {
    room.acquireUninterruptibly();
    later(
        () -> {
          room.release();
          task.run();
        });
  }

  public void post(SessionEvent event) {
    later(() -> tell(event));
  }

  /** Only on the session's thread. */
  public void tell(SessionEvent event) {
    listeners.tell(event);
  }

  public boolean isOwnThread() {
    return inside.get();
  }

  /** Waits until all that has been posted is done, unless a listener is asking. */
  public void flush() {
    flush(Runnable::run);
  }

  /** The same, where the session's thread hands what was posted on to a further queue. */
  public void flush(Executor further) {
    if (!isOwnThread() && !Listeners.isTelling()) {
      CompletableFuture<Boolean> done = new CompletableFuture<>();
      later(() -> further.execute(() -> done.complete(true)));
      Threads.await(done);
    }
  }
}
