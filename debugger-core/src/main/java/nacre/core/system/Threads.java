package nacre.core.system;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import nacre.protocol.data.DebugException;

/** The engine's threads, none of which keeps Java running, and waiting for what they do. */
public final class Threads {
  private Threads() {}

  public static ThreadFactory named(String name) {
    return task -> {
      Thread thread = new Thread(task, "nacre-" + name);
      thread.setDaemon(true);
      return thread;
    };
  }

  public static void start(String name, Runnable task) {
    named(name).newThread(task).start();
  }

  /** The result, however long it takes. */
  public static <T> T await(Future<T> future) {
    return await(future, Duration.ofNanos(Long.MAX_VALUE)).orElseThrow();
  }

  /** The result, or none if it does not come in time. */
  public static <T> Optional<T> await(Future<T> future, Duration timeout) {
    try {
      return Optional.of(future.get(timeout.toNanos(), TimeUnit.NANOSECONDS));
    } catch (TimeoutException late) {
      return Optional.empty();
    } catch (InterruptedException e) {
      throw interrupted(e);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof DebugException known
          ? new DebugException(known.code(), known.getMessage(), known)
          : new DebugException(DebugException.Code.INTERNAL, "Nacre failed: " + e.getCause(), e);
    }
  }

  /** What a wait throws when its thread is interrupted. */
  public static DebugException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new DebugException(DebugException.Code.INTERRUPTED, "Interrupted.", cause);
  }
}
