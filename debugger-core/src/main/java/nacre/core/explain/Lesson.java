package nacre.core.explain;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What the comment at the top of a program asks of a student.
 *
 * @param line the line that is marked {@code # stop here}
 */
public record Lesson(String question, int line, String lookFor) {

  /** The lesson in a program's text, if it has a question and a line to stop at. */
  public static Optional<Lesson> in(List<String> lines) {
    String heading =
        lines.stream()
            .takeWhile(line -> line.startsWith("#"))
            .collect(Collectors.joining("\n"))
            .replaceAll("\n#  +", " ");
    int line =
        IntStream.range(0, lines.size())
            .filter(index -> lines.get(index).stripTrailing().endsWith("# stop here"))
            .findFirst()
            .orElse(-1);
    return field(heading, "Question")
        .filter(question -> line >= 0)
        .map(question -> new Lesson(question, line + 1, field(heading, "Look for").orElse("")));
  }

  private static Optional<String> field(String heading, String name) {
    Matcher field = Pattern.compile("(?m)^# " + name + ": (.*)").matcher(heading);
    return field.find() ? Optional.of(field.group(1)) : Optional.empty();
  }
}
