package nacre.gui.objects;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.control.Button;
import javafx.scene.control.TextField;
import nacre.core.heap.ClassCount;
import nacre.core.heap.Heap;
import nacre.core.heap.HeapText;
import nacre.core.heap.Leaks;
import nacre.core.selection.Selection;
import nacre.core.session.Status;
import nacre.core.value.PerlPath;
import nacre.gui.pane.Controls;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.SourceLine;
import nacre.gui.value.TreeRow;
import nacre.protocol.data.Value;
import nacre.protocol.heap.Instance;
import org.kordamp.ikonli.codicons.Codicons;

/** The live objects by class, and the cycles among them. */
final class ObjectsPane extends LazyPane {
  private static final int PAGE = 100;
  private static final int CYCLES_LISTED = 100;

  /** A heap that takes longer than this to count would hold up every step. */
  private static final Duration QUICK = Duration.ofSeconds(2);

  private volatile boolean slow;

  ObjectsPane(PaneHost host) {
    super(host, "objects", "Live objects");
    TextField filter = Controls.field("objects-filter", "Filter");
    filter.getStyleClass().add("small");
    tree.filter().bind(filter.textProperty());
    Button again = Controls.iconButton(Codicons.REFRESH, this::count);
    tree.menu().add("Count Now", "Alt+C", "Count the objects again.", again);
    again.setId("objects-count");
    setTop(Controls.tools(filter, again));
  }

  @Override
  void empty() {
    if (!(host.status().get() instanceof Status.Running)) {
      slow = false;
    }
    tree.clear("Objects are counted here while the program is stopped.");
  }

  @Override
  void fill() {
    if (slow) {
      tree.clear("The heap is large, so it is counted only when you press the button above.");
    } else {
      count();
    }
  }

  private void count() {
    if (host.stop().isPresent()) {
      tree.show(this::rows, "There are no objects.");
    }
  }

  private List<TreeRow> rows(Selection selection) {
    Heap heap = Heap.of(selection.stop());
    long start = System.nanoTime();
    List<ClassCount> classCounts;
    try {
      classCounts = heap.classCounts();
    } finally {
      slow = System.nanoTime() - start > QUICK.toNanos();
    }
    List<TreeRow> rows = new ArrayList<>();
    Leaks leaks = heap.leaks(CYCLES_LISTED, false);
    if (!leaks.cycles().isEmpty()) {
      rows.add(
          TreeRow.group("Cycles", state -> leaks.cycles().stream().map(ObjectsPane::cycle).toList())
              .noted(leaks.unreachable() + " leaked, " + leaks.reachable() + " reachable")
              .opened(leaks.unreachable() > 0));
    }
    classCounts.stream().filter(ClassCount::own).forEach(each -> rows.add(classCount(heap, each)));
    List<TreeRow> installed =
        classCounts.stream()
            .filter(each -> !each.own())
            .map(each -> classCount(heap, each))
            .toList();
    if (!installed.isEmpty()) {
      rows.add(
          TreeRow.group("Installed classes", state -> installed)
              .noted(Integer.toString(installed.size()))
              .opened(rows.isEmpty()));
    }
    return rows;
  }

  private static TreeRow classCount(Heap heap, ClassCount each) {
    String note =
        Stream.of(
                String.format(Locale.ROOT, "%,d", each.live()),
                each.change() == 0 ? "" : "(" + each.changeText() + ")",
                each.leaked() == 0 ? "" : each.leaked() + " leaked")
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining("  "));
    return TreeRow.group(each.className(), state -> range(heap, each.className(), 0, each.live()))
        .noted(note);
  }

  private static List<TreeRow> range(Heap heap, String className, int start, int end) {
    if (end - start <= PAGE) {
      return heap.instances(className, start, end - start).stream()
          .map(member -> row(member.instance(), member.leaked()))
          .toList();
    }
    int step = PAGE;
    while (end - start > (long) step * PAGE) {
      step *= PAGE;
    }
    List<TreeRow> ranges = new ArrayList<>();
    for (int at = start; at < end; at += step) {
      int from = at;
      int to = Math.min(end, at + step);
      ranges.add(
          TreeRow.group(
              String.format(Locale.ROOT, "%,d … %,d", from + 1, to),
              state -> range(heap, className, from, to)));
    }
    return ranges;
  }

  private static TreeRow cycle(Leaks.Cycle cycle) {
    List<TreeRow> rows = new ArrayList<>();
    cycle.members().forEach(member -> rows.add(row(member, cycle.leaked())));
    rows.add(TreeRow.text("ring").noted(cycle.ring()));
    if (cycle.holder() != null) {
      rows.add(TreeRow.text("held by").noted(cycle.holder()));
    }
    String classes =
        cycle.members().stream()
            .map(Instance::referent)
            .map(referent -> Objects.requireNonNullElse(referent.className(), referent.type()))
            .distinct()
            .collect(Collectors.joining(", "));
    return TreeRow.group(classes, state -> rows).noted(cycle.heading().toLowerCase(Locale.ROOT));
  }

  /** A numbered value, which leads to where it was last blessed. */
  static TreeRow row(Instance instance, boolean leaked) {
    Value value = new Value(Value.Kind.REFERENCE, "", 0, Set.of(), instance.referent());
    TreeRow row =
        TreeRow.of("#" + instance.number(), value, PerlPath.of(instance.name()))
            .noted(
                Stream.of(leaked ? "leaked" : "", HeapText.history(instance))
                    .filter(part -> !part.isEmpty())
                    .collect(Collectors.joining(", ")));
    return instance.blessings().stream()
        .reduce((earlier, later) -> later)
        .map(last -> row.linkedTo(new SourceLine(last.file(), last.line())))
        .orElse(row);
  }
}
