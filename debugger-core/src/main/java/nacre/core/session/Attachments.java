package nacre.core.session;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Lets a higher layer keep one object of each class with a stop or a target. */
public final class Attachments {
  private final Map<Class<?>, Object> byClass = new ConcurrentHashMap<>();

  /** The object of a class, which is made when it is first asked for. */
  public <T> T get(Class<T> type, Supplier<T> make) {
    return type.cast(byClass.computeIfAbsent(type, absent -> make.get()));
  }
}
