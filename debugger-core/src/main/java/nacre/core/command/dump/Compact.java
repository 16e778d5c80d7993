package nacre.core.command.dump;

import java.util.List;
import java.util.StringJoiner;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/** The one-line forms of arrays and hashes that hold no references. */
final class Compact {
  private Compact() {}

  static boolean isFlat(Contents contents) {
    String type = contents.referent().type();
    return (type.equals("ARRAY") || type.equals("HASH"))
        && contents.referent().tiedTo() == null
        && contents.slots().stream()
            .allMatch(
                slot ->
                    slot.value().kind() != Value.Kind.REFERENCE
                        && slot.value().kind() != Value.Kind.AGGREGATE
                        && slot.role() != Slot.Role.FIELD);
  }

  /** The line for the slots that are shown, out of {@code total}. */
  static String line(Quoting quoting, boolean array, List<Slot> shown, long total) {
    if (total == 0) {
      return array ? "empty array" : "empty hash";
    }
    StringJoiner line =
        array ? new StringJoiner(" ", "0.." + (total - 1) + "  ", "") : new StringJoiner(", ");
    for (Slot slot : shown) {
      String value =
          slot.value().kind() == Value.Kind.EMPTY_SLOT ? "empty" : quoting.scalar(slot.value());
      line.add(array ? value : quoting.key(slot.name()) + " => " + value);
    }
    return (shown.size() < total ? line.add("...") : line).toString();
  }
}
