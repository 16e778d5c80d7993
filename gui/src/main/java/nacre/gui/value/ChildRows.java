package nacre.gui.value;

import static java.util.Objects.requireNonNull;
import static nacre.core.presentation.VariableNode.PAGE;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import nacre.core.presentation.VariableNode;
import nacre.core.state.ProgramState;
import nacre.core.summary.Previews;
import nacre.core.summary.Summary;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;

/** The rows under a value. A large one is cut into ranges, so any part is a few clicks away. */
final class ChildRows {
  private ChildRows() {}

  /** What an object's summary names comes first, and the way it is stored below that. */
  static List<TreeRow> of(ProgramState state, Previews previews, TreeRow row, Referent referent) {
    VariableNode owner = row.node().orElseThrow();
    List<VariableNode> parts = previews.summary(owner).map(Summary::parts).orElse(List.of());
    return parts.isEmpty()
        ? stored(state, owner, referent)
        : Stream.concat(
                parts.stream().map(ChildRows::row),
                Stream.of(TreeRow.group(Summary.STORAGE, later -> stored(later, owner, referent))))
            .toList();
  }

  private static List<TreeRow> stored(ProgramState state, VariableNode owner, Referent referent) {
    if (referent.size() > PAGE) {
      return range(state, owner, referent, 0, referent.size());
    }
    VariableNode.Page first = owner.children(state, 0, PAGE);
    if (first.total() > PAGE) {
      return range(state, owner, referent, 0, first.total());
    }
    return first.nodes().isEmpty()
        ? List.of(
            TreeRow.text("").noted(referent.type().equals("CODE") ? "captures nothing" : "empty"))
        : rows(first);
  }

  private static List<TreeRow> range(
      ProgramState state, VariableNode owner, Referent referent, long start, long end) {
    if (end - start <= PAGE) {
      return rows(owner.children(state, start, (int) (end - start)));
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
              later -> range(later, owner, referent, from, to)));
    }
    return ranges;
  }

  private static List<TreeRow> rows(VariableNode.Page page) {
    return page.nodes().stream().map(ChildRows::row).toList();
  }

  private static TreeRow row(VariableNode node) {
    VariableNode.Part part = requireNonNull(node.part());
    return TreeRow.of(node)
        .from(new SlotOrigin(part.owner(), part.index()))
        .noted(note(part.role()))
        .identifiedBy(part.owner() + "/" + part.role() + "/" + part.name());
  }

  private static String note(Slot.Role role) {
    return switch (role) {
      case CAPTURED -> "captured";
      case FIELD -> "field";
      default -> "";
    };
  }
}
