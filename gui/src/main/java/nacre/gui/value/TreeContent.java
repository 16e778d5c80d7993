package nacre.gui.value;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import nacre.core.selection.Selection;
import nacre.core.state.ProgramState;
import nacre.core.summary.Previews;
import nacre.core.value.ValueText;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** A tree's rows at one moment of the program. Each is read once, when it first comes into view. */
final class TreeContent {
  private static final int LONGEST_CLASS = 24;

  private final Function<Selection, List<TreeRow>> roots;
  private final ProgramState state;
  private final Previews previews;
  private final ChangeTracker changes;
  private final long stop;
  private final Map<String, List<TreeRow>> read = new HashMap<>();

  TreeContent(
      Function<Selection, List<TreeRow>> roots,
      ProgramState state,
      Previews previews,
      ChangeTracker changes,
      long stop) {
    this.previews = previews;
    this.state = state;
    this.roots = roots;
    this.changes = changes;
    this.stop = stop;
  }

  /** The rows on show, given what the user has expanded or collapsed and a filter. */
  List<RowNode> branches(Selection selection, Map<String, Boolean> choices, String filter) {
    changes.turnTo(selection, stop);
    List<TreeRow> top = read.computeIfAbsent("", key -> roots.apply(selection));
    List<RowNode> all = grow(selection, "", top, choices, Map.of());
    return filter.isEmpty() ? all : filter(all, filter.toLowerCase(Locale.ROOT));
  }

  private List<RowNode> grow(
      Selection selection,
      String parent,
      List<TreeRow> rows,
      Map<String, Boolean> choices,
      Map<Long, String> ancestors) {
    List<RowNode> branches = new ArrayList<>();
    Map<String, Integer> namesakes = new HashMap<>();
    List<Value> values = rows.stream().map(TreeRow::value).filter(Objects::nonNull).toList();
    Iterator<String> texts = previews.of(values).iterator();
    changes.note(stop, previews.interior(values));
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
        children = grow(selection, key, under, choices, above);
      }
      String text = row.value() == null ? "" : texts.next();
      String note = note(selection, row, text, target == null ? null : ancestors.get(target.id()));
      CellContent look =
          CellContent.of(
              key,
              row,
              withShortClass(text, target),
              note,
              changes.change(stop, row, text, expanded));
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
      return target == null ? List.of() : ChildRows.of(state, previews, row, target);
    } catch (DebugException e) {
      if (e.code() == DebugException.Code.RUNNING || e.code() == DebugException.Code.ENDED) {
        throw e;
      }
      return List.of(TreeRow.text("").noted(e.getMessage()));
    }
  }

  private String note(Selection selection, TreeRow row, String text, @Nullable String cycleTo) {
    StringJoiner note = new StringJoiner(", ");
    if (!row.note().isEmpty()) {
      note.add(row.note());
    }
    Value value = row.value();
    Referent target = row.target();
    if (row.path() != null) {
      Localised.note(selection, row.path().text()).ifPresent(note::add);
    }
    if (target != null && target.className() == null && text.matches("(?s).*…[\\]}]")) {
      note.add(ValueText.count(target.size(), target.type().equals("HASH") ? "key" : "item"));
    }
    Set<Mark> marks = EnumSet.noneOf(Mark.class);
    marks.addAll(value == null ? Set.of() : value.marks());
    marks.addAll(target == null ? Set.of() : target.marks());
    // Literals and constants are read-only, and text is characters, as anyone would expect.
    marks.remove(Mark.CHARACTERS);
    marks.remove(Mark.BOOLEAN);
    if (!row.identity().contains("/KEY/")
        && (row.path() == null || row.path().text().matches("[$]_\\[.*|[$][_\\d]+"))) {
      marks.remove(Mark.READ_ONLY);
    }
    marks.forEach(mark -> note.add(mark.name().toLowerCase(Locale.ROOT).replace('_', '-')));
    if (target != null
        && target.overloadedBy() != null
        && row.node().flatMap(previews::summary).isEmpty()) {
      note.add("overloaded");
    }
    if (target != null && target.descriptor() != null) {
      note.add("fileno " + target.descriptor());
    }
    if (target != null && !withShortClass(text, target).equals(text)) {
      note.add(target.className());
    }
    if (cycleTo != null) {
      note.add("cycle to " + cycleTo);
    }
    return note.toString();
  }

  /** A long name would fill the row, so the whole of it goes in the note. */
  private static String withShortClass(String text, @Nullable Referent target) {
    String name = target == null ? null : target.className();
    return name != null
            && name.length() > LONGEST_CLASS
            && name.contains("::")
            && text.startsWith(name + " ")
        ? "…" + text.substring(name.lastIndexOf("::"))
        : text;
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
