package nacre.core.command.objects;

import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import nacre.core.command.CommandContext;
import nacre.core.heap.HeapText;
import nacre.core.heap.MemoryRow;
import nacre.core.heap.MemoryText;
import nacre.core.heap.MemoryUse;
import nacre.protocol.heap.Instance;

/** Prints rows of memory, each with Perl that leads to it. */
final class MemoryListing {
  private static final Map<MemoryUse.Grouping, String> HEADINGS =
      Map.of(
          MemoryUse.Grouping.VARIABLE,
          "By variable:",
          MemoryUse.Grouping.CLASS,
          "By class:",
          MemoryUse.Grouping.SITE,
          "By bless site:");

  private MemoryListing() {}

  static void print(
      CommandContext context,
      MemoryUse use,
      MemoryUse.Grouping grouping,
      List<MemoryRow> rows,
      Function<MemoryRow, String> size) {
    if (!rows.isEmpty()) {
      context.println(Objects.requireNonNull(HEADINGS.get(grouping)));
      print(context, use, rows, size);
    }
  }

  static void print(
      CommandContext context,
      MemoryUse use,
      List<MemoryRow> rows,
      Function<MemoryRow, String> size) {
    Iterator<Instance> numbered =
        use.describe(rows.stream().filter(MemoryListing::needsNumber).toList()).iterator();
    Table table = new Table();
    for (MemoryRow row : rows) {
      String perl = needsNumber(row) ? numbered.next().name() : row.path();
      String way =
          row.kind() == MemoryRow.Kind.REST || perl.equals(row.name())
              ? ""
              : (row.count() > 1 && row.kind() != MemoryRow.Kind.SHARED ? "such as " : "at ")
                  + perl;
      table.add(
          String.format(Locale.ROOT, "%9s", size.apply(row)),
          row.name(),
          HeapText.join(MemoryText.about(row, context.selection()), way));
    }
    table.print(context, "");
  }

  private static boolean needsNumber(MemoryRow row) {
    return !row.isPerl() && row.kind() != MemoryRow.Kind.REST;
  }

  static void printTotals(CommandContext context, MemoryUse use) {
    context.println(MemoryText.totals(use.profile()));
    if (use.isCut()) {
      context.note("The heap was too large to be walked whole, so these sizes are too small.");
    }
  }
}
