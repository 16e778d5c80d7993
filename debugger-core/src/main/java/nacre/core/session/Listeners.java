package nacre.core.session;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import nacre.core.system.FaultLog;

/** Those who have subscribed to events. */
public final class Listeners {
  private static final ThreadLocal<Boolean> TELLING = ThreadLocal.withInitial(() -> false);

  private final List<Consumer<SessionEvent>> all = new CopyOnWriteArrayList<>();

  /** Whether this thread is in a listener, so that no further event is told until it returns. */
  public static boolean isTelling() {
    return TELLING.get();
  }

  /** Returns what takes the listener out again. */
  public Runnable add(Consumer<SessionEvent> listener) {
    all.add(listener);
    return () -> all.remove(listener);
  }

  /** One listener's failure keeps the event from no other. */
  public void tell(SessionEvent event) {
    boolean wasTelling = TELLING.get();
    TELLING.set(true);
    for (Consumer<SessionEvent> listener : all) {
      try {
        listener.accept(event);
      } catch (RuntimeException | Error e) {
        FaultLog.print(e);
      }
    }
    TELLING.set(wasTelling);
  }
}
