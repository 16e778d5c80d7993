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

  /**
   * A row that has only now appeared is compared with itself, until something is assigned to it.
   */
  private record Seen(Value value, String text, boolean isNew) {}

  private Map<String, Seen> earlier = new HashMap<>();
  private Map<String, Seen> latest = new HashMap<>();
  private Interior earlierInside = Interior.NONE;
  private Interior latestInside = Interior.NONE;
  private long stop = -1;
  private boolean wasPast;
  private Optional<Interpreter> interpreter = Optional.empty();

  /** Another run, process or thread has nothing in common with the last. */
  synchronized void turnTo(Selection selection, long atStop) {
    Optional<Interpreter> now = selection.target().map(Target::interpreter);
    boolean isOther = !now.equals(interpreter);
    if (isOther || atStop > stop) {
      earlier = isOther ? new HashMap<>() : latest;
      // A recording has only a part of each value.
      earlierInside = isOther || wasPast || selection.isPast() ? Interior.NONE : latestInside;
      wasPast = selection.isPast();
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
    latest.put(row.identity(), new Seen(value, text, false));
    Seen then = earlier.computeIfAbsent(row.identity(), identity -> new Seen(value, text, true));
    boolean isReplaced = !fingerprint(then.value).equals(fingerprint(value));
    boolean hasChangedInside =
        !isOpen && !then.isNew && latestInside.hasChangedSince(earlierInside, value);
    if (isReplaced
        || (hasChangedInside && !then.text.equals(text) && then.text.length() <= FORMER_LENGTH)) {
      return "was " + PerlText.oneLine(withoutSameClass(then, value), FORMER_LENGTH);
    }
    return hasChangedInside ? "changed inside" : "";
  }

  private static String withoutSameClass(Seen then, Value now) {
    String prefix = now.target() == null ? null : now.target().className();
    return prefix != null && then.text.startsWith(prefix + " ")
        ? then.text.substring(prefix.length() + 1)
        : then.text;
  }

  private static String fingerprint(Value value) {
    Referent target = value.target();
    // The list that an expression gives is a new array each time.
    return ValueText.summary(value)
        + (target == null || value.kind() == Value.Kind.AGGREGATE ? "" : target.id());
  }
}
