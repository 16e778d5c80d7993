package nacre.gui.value;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import nacre.core.session.ProgramState;
import nacre.core.value.PerlPath;
import nacre.core.value.ValueText;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** The rows under a referent. A large one is cut into ranges, so any part is a few clicks away. */
final class Parts {
  private static final int PAGE = 100;
  private static final int TEXT_LENGTH = 1000;

  private Parts() {}

  static List<Row> of(ProgramState state, Row owner, Referent referent) {
    boolean tied = owner.value() != null && owner.value().kind() == Value.Kind.TIED;
    PerlPath path = tied ? null : owner.path();
    if (referent.size() > PAGE) {
      return range(state, referent, path, 0, referent.size());
    }
    Contents first = state.slots(referent.id(), 0, PAGE, TEXT_LENGTH);
    if (first.total() > PAGE) {
      return range(state, referent, path, 0, first.total());
    }
    return first.slots().isEmpty()
        ? List.of(Row.text("").noted(referent.type().equals("CODE") ? "captures nothing" : "empty"))
        : rows(first, 0, path);
  }

  private static List<Row> range(
      ProgramState state, Referent referent, @Nullable PerlPath path, long start, long end) {
    if (end - start <= PAGE) {
      return rows(state.slots(referent.id(), start, (int) (end - start), TEXT_LENGTH), start, path);
    }
    long step = PAGE;
    while (end - start > step * PAGE) {
      step *= PAGE;
    }
    List<Row> ranges = new ArrayList<>();
    String form = referent.type().equals("ARRAY") ? "[%d … %d]" : "keys %d … %d";
    for (long at = start; at < end; at += step) {
      long from = at;
      long to = Math.min(at + step, end);
      ranges.add(
          Row.group(
              String.format(Locale.ROOT, form, from, to - 1),
              later -> range(later, referent, path, from, to)));
    }
    return ranges;
  }

  private static List<Row> rows(Contents contents, long start, @Nullable PerlPath path) {
    List<Row> rows = new ArrayList<>();
    for (Slot slot : contents.slots()) {
      rows.add(
          Row.of(ValueText.name(slot), slot.value(), path == null ? null : path.child(slot))
              .from(new Origin(contents.referent().id(), start + rows.size()))
              .noted(note(slot.role()))
              .identifiedBy(contents.referent().id() + "/" + slot.role() + "/" + slot.name()));
    }
    return rows;
  }

  private static String note(Slot.Role role) {
    return switch (role) {
      case CAPTURED -> "captured";
      case FIELD -> "field";
      default -> "";
    };
  }
}
