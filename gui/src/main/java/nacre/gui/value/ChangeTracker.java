package nacre.gui.value;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import nacre.core.selection.Selection;
import nacre.core.session.Target;
import nacre.core.summary.Interior;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;

/** Remembers the values that a tree showed at the last stop, to tell which have changed. */
final class ChangeTracker {
  private static final int FORMER_LENGTH = 48;

  private record Seen(Value value, String text) {}

  private Map<String, Seen> earlier = new HashMap<>();
  private Map<String, Seen> latest = new HashMap<>();
  private Interior earlierInside = Interior.NONE;
  private Interior latestInside = Interior.NONE;
  private long stop = -1;
  private Optional<Interpreter> interpreter = Optional.empty();

  /** Another run, process or thread has nothing in common with the last. */
  synchronized void turnTo(Selection selection, long atStop) {
    Optional<Interpreter> now = selection.target().map(Target::interpreter);
    boolean isOther = !now.equals(interpreter);
    if (isOther || atStop > stop) {
      earlier = isOther ? new HashMap<>() : latest;
      earlierInside = isOther ? Interior.NONE : latestInside;
      latest = new HashMap<>();
      latestInside = Interior.NONE;
      interpreter = now;
      stop = atStop;
    }
  }

  synchronized void note(long atStop, Interior inside) {
    if (atStop == stop) {
      latestInside = inside.or(latestInside);
      earlierInside = earlierInside.or(inside);
    }
  }

  /**
   * Such as "was 3" or "changed inside"; empty if the row is as it was.
   *
   * @param isOpen whether its parts are on show, and so tell of their own changes
   */
  synchronized String change(long atStop, TreeRow row, String text, boolean isOpen) {
    Value value = row.value();
    if (value == null || row.identity().isEmpty() || atStop != stop) {
      return "";
    }
    Seen now = new Seen(value, text);
    latest.put(row.identity(), now);
    Seen then = earlier.computeIfAbsent(row.identity(), identity -> now);
    boolean isReplaced = !fingerprint(then.value).equals(fingerprint(value));
    boolean hasChangedInside = !isOpen && latestInside.hasChangedSince(earlierInside, value);
    if (isReplaced
        || (hasChangedInside && !then.text.equals(text) && then.text.length() <= FORMER_LENGTH)) {
      return "was " + PerlText.oneLine(then.text, FORMER_LENGTH);
    }
    return hasChangedInside ? "changed inside" : "";
  }

  private static String fingerprint(Value value) {
    Referent target = value.target();
    // The list that an expression gives is a new array each time.
    return ValueText.summary(value)
        + (target == null || value.kind() == Value.Kind.AGGREGATE ? "" : target.id());
  }
}
