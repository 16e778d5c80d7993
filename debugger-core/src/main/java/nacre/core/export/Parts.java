package nacre.core.export;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/** Keeps once whatever recurs in a page's data, such as a variable's row or a card of the graph. */
final class Parts {
  private final Map<Object, Integer> indexes = new LinkedHashMap<>();
  private long characters;

  /** The index by which the page's script finds this value. */
  int of(Object value) {
    Integer index = indexes.get(value);
    if (index == null) {
      index = indexes.size();
      indexes.put(value, index);
      characters += value.toString().length();
    }
    return index;
  }

  Collection<Object> all() {
    return indexes.keySet();
  }

  /** About how long they are as JSON. */
  long characters() {
    return characters;
  }
}
