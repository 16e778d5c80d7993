package nacre.gui.source;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.files.LineMap;
import org.jspecify.annotations.Nullable;

/** What is drawn around a document's text. Every line number here is perl's. */
final class EditorMarks {
  @Nullable Document document;

  /** From perl's line numbers to those of the text on show. */
  LineMap lines = LineMap.SAME;

  /** The statement that the chosen frame is at; 0 if it is in another file. */
  int current;

  /** The statement that has just run; 0 if it is in another file, or is not known. */
  int justRun;

  boolean innermost;
  List<Breakpoint> breakpoints = List.of();
  Map<Integer, String> values = Map.of();

  /** Exceptions and compile errors. */
  Map<Integer, String> problems = Map.of();

  /** What is being searched for. */
  @Nullable Pattern search;

  static int lineOf(Breakpoint breakpoint) {
    return breakpoint.placement().file() == null
        ? breakpoint.rule().site().line()
        : breakpoint.placement().line();
  }

  /** The breakpoints beside a line of the text on show. */
  List<Breakpoint> breakpointsAt(int shown) {
    return breakpoints.stream().filter(each -> lines.after(lineOf(each)) == shown).toList();
  }

  /** The problem beside a line of the text on show; empty for none. */
  String problemAt(int shown) {
    return problems.entrySet().stream()
        .filter(problem -> lines.after(problem.getKey()) == shown)
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse("");
  }
}
