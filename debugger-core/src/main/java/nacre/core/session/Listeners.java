package nacre.core.session;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import nacre.core.system.FaultLog;

/** Those who have subscribed to events. */
public final class Listeners {
  private final List<Consumer<SessionEvent>> all = new CopyOnWriteArrayList<>();

  /** Returns what takes the listener out again. */
  public Runnable add(Consumer<SessionEvent> listener) {
    all.add(listener);
    return () -> all.remove(listener);
  }

  /** One listener's failure keeps the event from no other. */
  public void tell(SessionEvent event) {
    for (Consumer<SessionEvent> listener : all) {
      try {
        listener.accept(event);
      } catch (RuntimeException | Error e) {
        FaultLog.print(e);
      }
    }
  }
}
