package nacre.core.summary;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import nacre.core.presentation.VariableNode;
import nacre.core.state.ProgramState;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;

/** A value on as many lines as it needs, for people to read. What fits on one line has one. */
public final class ValueOutline {
  private static final int WIDTH = 100;
  private static final int DEEPEST = 8;
  private static final int PARTS_EACH = 100;
  private static final int MOST_LINES = 1000;
  private static final int TEXT_LENGTH = 10_000;

  private final ProgramState state;
  private final Previews previews;
  private final List<String> lines = new ArrayList<>();
  private final Map<Long, String> opened = new HashMap<>();

  private ValueOutline(ProgramState state, Previews previews) {
    this.state = state;
    this.previews = previews;
  }

  public static List<String> of(VariableNode node, ProgramState state, Previews previews) {
    ValueOutline outline = new ValueOutline(state, previews);
    outline.write("", node, 0);
    return outline.lines;
  }

  private void write(String label, VariableNode node, int depth) {
    String start = "  ".repeat(depth) + label;
    String preview =
        previews.of(node.value()) + (node.value().marks().contains(Mark.WEAK) ? " (weak)" : "");
    Referent target = node.value().target();
    if (target == null
        || !canOpen(node, target, depth)
        || (isWhole(preview)
            && start.length() + preview.length() <= WIDTH
            && !(depth == 0 && hasPartsToList(node)))) {
      lines.add(start + preview);
    } else if (opened.containsKey(target.id())) {
      lines.add(
          start + ValueText.summary(target) + " (the same as " + opened.get(target.id()) + ")");
    } else {
      open(start, node, target, depth, preview);
    }
  }

  private void open(String start, VariableNode node, Referent target, int depth, String preview) {
    Optional<Summary> summary =
        previews.summary(node).filter(found -> found.kind() != Summary.Kind.COLLECTION);
    if (summary
        .filter(
            found ->
                found.kind() != Summary.Kind.RECORD
                    || found.parts().isEmpty()
                    || (depth > 0 && previews.isOfLibrary(target)))
        .isPresent()) {
      lines.add(start + preview);
      return;
    }
    opened.put(target.id(), node.path() == null ? "one above" : node.path().text());
    Contents first = state.slots(target.id(), 0, summary.isPresent() ? 0 : PARTS_EACH, TEXT_LENGTH);
    List<VariableNode> parts =
        summary.map(Summary::parts).orElseGet(() -> ContainerText.nodes(node, first));
    boolean isList = summary.isEmpty() && ContainerText.isList(first);
    String heading = target.className() == null ? "" : PerlText.printable(target.className()) + " ";
    lines.add(start + heading + (isList ? "[" : "{"));
    previews.of(parts.stream().map(VariableNode::value).toList());
    int shown = 0;
    for (; shown < parts.size() && lines.size() < MOST_LINES; shown++) {
      write(isList ? "" : parts.get(shown).name() + ": ", parts.get(shown), depth + 1);
    }
    long left =
        parts.size() - shown + (summary.isPresent() ? 0 : first.total() - first.slots().size());
    if (left > 0) {
      lines.add("  ".repeat(depth + 1) + String.format(Locale.ROOT, "… %,d more", left));
    }
    lines.add("  ".repeat(depth) + (isList ? "]" : "}"));
  }

  /** An installed module's object is opened only when it is what was asked for. */
  private boolean canOpen(VariableNode node, Referent target, int depth) {
    boolean isFolded =
        depth > 0
            && (node.value().marks().contains(Mark.WEAK)
                || Set.of(Previews.Drawing.HIDDEN, Previews.Drawing.CLOSED_CARD)
                    .containsAll(previews.drawings(List.of(target))));
    return node.isExpandable()
        && depth < DEEPEST
        && !isFolded
        && !Set.of("CODE", "GLOB").contains(target.type());
  }

  /** A record's text may leave out parts without saying so. */
  private boolean hasPartsToList(VariableNode node) {
    return previews
        .summary(node)
        .filter(found -> found.kind() == Summary.Kind.RECORD && found.parts().size() > 1)
        .isPresent();
  }

  /** A preview marks what it leaves out with an ellipsis, or with a count. */
  private static boolean isWhole(String preview) {
    return !preview.matches("(?s).*(…|\\d (key|item)s?[\\]}]|SCALAR|REF).*");
  }
}
