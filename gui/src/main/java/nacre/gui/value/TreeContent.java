package nacre.gui.value;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import nacre.core.session.Session;
import nacre.core.state.ProgramState;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** A tree's rows at one moment of the program. Each is read once, when it first comes into view. */
final class TreeContent {
  private final Function<Session, List<TreeRow>> roots;
  private final ProgramState state;
  private final ChangeTracker changes;
  private final long stop;
  private final Map<String, List<TreeRow>> read = new HashMap<>();

  TreeContent(
      Function<Session, List<TreeRow>> roots,
      ProgramState state,
      ChangeTracker changes,
      long stop) {
    this.state = state;
    this.roots = roots;
    this.changes = changes;
    this.stop = stop;
  }

  /** The rows on show, given what the user has expanded or collapsed and a filter. */
  List<RowNode> branches(Session session, Map<String, Boolean> choices, String filter) {
    changes.turnTo(session);
    List<TreeRow> top = read.computeIfAbsent("", key -> roots.apply(session));
    List<RowNode> all = grow("", top, choices, Map.of());
    return filter.isEmpty() ? all : filter(all, filter.toLowerCase(Locale.ROOT));
  }

  private List<RowNode> grow(
      String parent,
      List<TreeRow> rows,
      Map<String, Boolean> choices,
      Map<Long, String> ancestors) {
    List<RowNode> branches = new ArrayList<>();
    Map<String, Integer> namesakes = new HashMap<>();
    for (TreeRow row : rows) {
      String key = parent + "\0" + row.name() + "\0" + namesakes.merge(row.name(), 1, Integer::sum);
      Referent target = row.target();
      boolean expanded = row.isExpandable() && choices.getOrDefault(key, row.open());
      List<RowNode> children = List.of();
      if (expanded) {
        Map<Long, String> above = new HashMap<>(ancestors);
        if (target != null) {
          above.putIfAbsent(target.id(), row.path() == null ? row.name() : row.path().text());
        }
        List<TreeRow> under = read.computeIfAbsent(key, unread -> childrenOf(row));
        children = grow(key, under, choices, above);
      }
      String note = note(row, target == null ? null : ancestors.get(target.id()));
      CellContent look = CellContent.of(key, row, note, changes.before(stop, row));
      branches.add(new RowNode(key, row, look, expanded, children));
    }
    return branches;
  }

  private List<TreeRow> childrenOf(TreeRow row) {
    Referent target = row.target();
    try {
      if (row.children() != null) {
        return row.children().apply(state);
      }
      return target == null ? List.of() : ChildRows.of(state, row, target);
    } catch (DebugException e) {
      if (e.code() == DebugException.Code.RUNNING || e.code() == DebugException.Code.ENDED) {
        throw e;
      }
      return List.of(TreeRow.text("").noted(e.getMessage()));
    }
  }

  private static String note(TreeRow row, @Nullable String cycleTo) {
    StringJoiner note = new StringJoiner(", ");
    if (!row.note().isEmpty()) {
      note.add(row.note());
    }
    Value value = row.value();
    Referent target = row.target();
    Set<Mark> marks = EnumSet.noneOf(Mark.class);
    marks.addAll(value == null ? Set.of() : value.marks());
    marks.addAll(target == null ? Set.of() : target.marks());
    // Literals and constants are read-only, and text is characters, as anyone would expect.
    marks.remove(Mark.CHARACTERS);
    if (!row.identity().contains("/KEY/")
        && (row.path() == null || row.path().text().matches("[$]_\\[.*|[$][_\\d]+"))) {
      marks.remove(Mark.READ_ONLY);
    }
    marks.forEach(mark -> note.add(mark.name().toLowerCase(Locale.ROOT).replace('_', '-')));
    if (target != null && target.overloadedBy() != null) {
      note.add("overloaded");
    }
    if (target != null && target.descriptor() != null) {
      note.add("fileno " + target.descriptor());
    }
    if (cycleTo != null) {
      note.add("cycle to " + cycleTo);
    }
    return note.toString();
  }

  private static List<RowNode> filter(List<RowNode> branches, String filter) {
    List<RowNode> kept = new ArrayList<>();
    for (RowNode branch : branches) {
      boolean heading = branch.row().value() == null && branch.row().open();
      List<RowNode> under = filter(branch.children(), filter);
      if (!heading && branch.matches(filter)) {
        kept.add(branch);
      } else if (!under.isEmpty()) {
        kept.add(branch.with(under));
      }
    }
    return kept;
  }
}
