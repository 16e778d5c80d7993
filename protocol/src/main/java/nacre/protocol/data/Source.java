package nacre.protocol.data;

import java.util.List;

/**
 * The text that perl compiled.
 *
 * @param lines without their line ends; line 1 is at index 0
 * @param breakable the numbers of the lines that can take a breakpoint, ascending
 */
public record Source(SourceFile origin, List<String> lines, List<Integer> breakable) {
  public Source {
    lines = List.copyOf(lines);
    breakable = List.copyOf(breakable);
  }
}
