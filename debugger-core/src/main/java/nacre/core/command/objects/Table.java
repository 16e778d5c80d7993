package nacre.core.command.objects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import nacre.core.command.CommandContext;
import nacre.core.value.PerlText;

/** Lines whose cells are set in columns. */
final class Table {
  private static final int WIDEST = 48;

  private final List<List<String>> rows = new ArrayList<>();

  void add(String... cells) {
    rows.add(
        Arrays.stream(cells).map(cell -> PerlText.printable(cell).replace("\n", "\\n")).toList());
  }

  void print(CommandContext context, String indent) {
    Map<Integer, Integer> widths = new HashMap<>();
    rows.forEach(
        row ->
            IntStream.range(0, row.size())
                .forEach(i -> widths.merge(i, Math.min(WIDEST, row.get(i).length()), Math::max)));
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder(indent);
      for (int i = 0; i < row.size(); i++) {
        int width = widths.getOrDefault(i, 0);
        line.append(row.get(i))
            .append(" ".repeat(width == 0 ? 0 : Math.max(0, width - row.get(i).length()) + 2));
      }
      context.println(line.toString().stripTrailing());
    }
  }
}
