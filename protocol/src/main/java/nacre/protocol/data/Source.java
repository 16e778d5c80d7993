package nacre.protocol.data;

import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The text that perl compiled.
 *
 * @param lines without their line ends; line 1 is at index 0
 * @param breakable the numbers of the lines that can take a breakpoint, ascending
 * @param code its expression trees, when it is told to a recording of every statement; else empty
 */
public record Source(
    SourceFile origin, List<String> lines, List<Integer> breakable, List<CodeTree> code) {
  public Source(SourceFile origin, List<String> lines, List<Integer> breakable) {
    this(origin, lines, breakable, List.of());
  }

  public Source {
    code = code == null ? List.of() : List.copyOf(code);
    lines = List.copyOf(lines);
    breakable = List.copyOf(breakable);
  }

  public boolean isBreakable(int line) {
    return Collections.binarySearch(breakable, line) >= 0;
  }

  /** Where a breakpoint on a line goes: the first line at or below it that has a statement. */
  public Optional<Integer> statementFrom(int line) {
    return breakable.stream().filter(number -> number >= line).findFirst();
  }
}
