package nacre.gui.value;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import nacre.core.state.ProgramState;
import nacre.core.value.PerlPath;
import nacre.core.value.ValueText;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** The rows under a referent. A large one is cut into ranges, so any part is a few clicks away. */
final class ChildRows {
  private static final int PAGE = 100;
  private static final int TEXT_LENGTH = 1000;

  private ChildRows() {}

  static List<TreeRow> of(ProgramState state, TreeRow owner, Referent referent) {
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
        ? List.of(
            TreeRow.text("").noted(referent.type().equals("CODE") ? "captures nothing" : "empty"))
        : rows(first, 0, path);
  }

  private static List<TreeRow> range(
      ProgramState state, Referent referent, @Nullable PerlPath path, long start, long end) {
    if (end - start <= PAGE) {
      return rows(state.slots(referent.id(), start, (int) (end - start), TEXT_LENGTH), start, path);
    }
    long step = PAGE;
    while (end - start > step * PAGE) {
      step *= PAGE;
    }
    List<TreeRow> ranges = new ArrayList<>();
    String form = referent.type().equals("ARRAY") ? "[%d … %d]" : "keys %d … %d";
    for (long at = start; at < end; at += step) {
      long from = at;
      long to = Math.min(at + step, end);
      ranges.add(
          TreeRow.group(
              String.format(Locale.ROOT, form, from, to - 1),
              later -> range(later, referent, path, from, to)));
    }
    return ranges;
  }

  private static List<TreeRow> rows(Contents contents, long start, @Nullable PerlPath path) {
    List<TreeRow> rows = new ArrayList<>();
    for (Slot slot : contents.slots()) {
      rows.add(
          TreeRow.of(ValueText.name(slot), slot.value(), path == null ? null : path.child(slot))
              .from(new SlotOrigin(contents.referent().id(), start + rows.size()))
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
