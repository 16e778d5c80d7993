package nacre.gui.value;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import nacre.core.session.Session;
import nacre.core.session.Target;
import nacre.core.value.ValueText;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Remembers the values that a tree showed at the last stop, to tell which have changed. */
final class ChangeTracker {
  private Map<String, Value> earlier = new HashMap<>();
  private Map<String, Value> latest = new HashMap<>();
  private long stop = -1;
  private List<Interpreter> interpreter = List.of();

  /** Another run, process or thread has nothing in common with the last. */
  synchronized void turnTo(Session session) {
    List<Interpreter> now =
        session.targets().stream().filter(Target::selected).map(Target::interpreter).toList();
    if (!now.equals(interpreter)) {
      interpreter = now;
      earlier.clear();
      latest.clear();
    }
  }

  /** What the row held before, when it now holds something else. */
  synchronized @Nullable String before(long atStop, TreeRow row) {
    Value now = row.value();
    if (now == null || row.identity().isEmpty() || atStop < stop) {
      return null;
    }
    if (atStop > stop) {
      earlier = latest;
      latest = new HashMap<>();
      stop = atStop;
    }
    latest.put(row.identity(), now);
    Value then = earlier.computeIfAbsent(row.identity(), identity -> now);
    return fingerprint(then).equals(fingerprint(now)) ? null : ValueText.summary(then);
  }

  private static String fingerprint(Value value) {
    Referent target = value.target();
    // The list that an expression gives is a new array each time.
    return ValueText.summary(value)
        + (target == null || value.kind() == Value.Kind.AGGREGATE ? "" : target.id());
  }
}
