package nacre.core.session;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import nacre.core.system.Threads;

/** The session's own thread, and the listeners that it tells. */
public final class EventQueue {
  private static final int OUTPUT_AHEAD = 16;

  private final List<Consumer<SessionEvent>> listeners = new CopyOnWriteArrayList<>();
  private final Semaphore room = new Semaphore(OUTPUT_AHEAD);
  private final ThreadLocal<Boolean> inside = ThreadLocal.withInitial(() -> false);

  // The thread ends when it has been idle, so a session that is closed leaves none behind.
  private final ThreadPoolExecutor thread =
      new ThreadPoolExecutor(
          0, 1, 5, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Threads.named("session"));

  public Runnable subscribe(Consumer<SessionEvent> listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  /** Does something on the session's thread, after all that is waiting. */
  public void later(Runnable task) {
    thread.execute(
        () -> {
          inside.set(true);
          task.run();
        });
  }

  public void post(SessionEvent event) {
    later(() -> tell(event));
  }

  /** A program that prints faster than its listeners take it is made to wait. */
  public void postOutput(String text, boolean error) {
    room.acquireUninterruptibly();
    later(
        () -> {
          room.release();
          tell(new SessionEvent.Output(text, error));
        });
  }

  /** Only on the session's thread. One listener's failure keeps the event from no other. */
  public void tell(SessionEvent event) {
    for (Consumer<SessionEvent> listener : listeners) {
      try {
        listener.accept(event);
      } catch (RuntimeException e) {
        System.err.println("nacre: failed through a fault of its own (" + e + ").");
      }
    }
  }

  public boolean isOwnThread() {
    return inside.get();
  }

  /** Waits until all that has been posted is done, unless a listener is asking. */
  public void flush() {
    if (!isOwnThread()) {
      CompletableFuture<Boolean> done = new CompletableFuture<>();
      later(() -> done.complete(true));
      Threads.await(done);
    }
  }
}
