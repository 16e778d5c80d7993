package nacre.protocol.data;

import java.util.List;

/**
 * A sub being entered or left, while calls are traced.
 *
 * @param depth how many subs are running, this one included
 * @param file with {@code line}, where it was called from
 * @param values its arguments on the way in and its results on the way out; without contents
 */
public record Call(
    boolean entering,
    int depth,
    String sub,
    Context context,
    String file,
    int line,
    List<Value> values) {
  public Call {
    values = List.copyOf(values);
  }
}
