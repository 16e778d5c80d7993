package nacre.core.explain;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What the comments of a program ask of a student, and what they tell on request.
 *
 * @param line the line that is marked {@code # stop here}
 * @param hasBug whether the student is to find a bug, so that Nacre must not name it unasked
 */
public record Lesson(String question, int line, Passage hint, Passage answer, boolean hasBug) {

  /** The text of some comment lines, counted from 1. It is empty if the lesson has none. */
  public record Passage(String text, int first, int last) {
    private static final Passage NONE = new Passage("", 0, -1);

    public boolean covers(int line) {
      return line >= first && line <= last;
    }
  }

  /** The lesson in a program's text, if it has a question and a line to stop at. */
  public static Optional<Lesson> in(List<String> lines) {
    List<String> heading = lines.stream().takeWhile(line -> line.startsWith("#")).toList();
    Predicate<String> isIndented = line -> line.startsWith("#  ");
    String question = passage(heading, "Question", isIndented).text();
    int stop = question.isEmpty() ? -1 : indexOf(lines, Lesson::isStop);
    if (stop < 0) {
      return Optional.empty();
    }
    Passage answer = passage(lines, "Answer", line -> line.startsWith("#"));
    boolean hasBug = indexOf(heading, line -> line.startsWith("# Find the bug")) >= 0;
    return Optional.of(
        new Lesson(question, stop + 1, passage(heading, "Look for", isIndented), answer, hasBug));
  }

  private static boolean isStop(String line) {
    return line.stripTrailing().endsWith("# stop here");
  }

  private static Passage passage(List<String> lines, String name, Predicate<String> goesOn) {
    String label = "# " + name + ": ";
    int start = indexOf(lines, line -> line.startsWith(label));
    if (start < 0) {
      return Passage.NONE;
    }
    int end = start + 1 + (int) lines.stream().skip(start + 1L).takeWhile(goesOn).count();
    String text =
        lines.subList(start, end).stream()
            .map(String::stripTrailing)
            .collect(Collectors.joining("\n", "", " "))
            .substring(label.length())
            .replaceAll("\n#  +", " ")
            .replaceAll("\n# ?", "\n");
    return new Passage(text.strip(), start + 1, end);
  }

  private static int indexOf(List<String> lines, Predicate<String> test) {
    return IntStream.range(0, lines.size())
        .filter(index -> test.test(lines.get(index)))
        .findFirst()
        .orElse(-1);
  }
}
