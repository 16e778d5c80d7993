package nacre.gui.pane;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Carries a request or a piece of news from whoever has it to whoever listens. */
public final class Signal<T> {
  private final List<Consumer<? super T>> listeners = new CopyOnWriteArrayList<>();

  public void listen(Consumer<? super T> listener) {
    listeners.add(listener);
  }

  public void send(T value) {
    listeners.forEach(listener -> listener.accept(value));
  }
}
