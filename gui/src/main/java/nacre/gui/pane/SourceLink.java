package nacre.gui.pane;

import java.util.List;
import java.util.regex.Pattern;

/** A stretch of a line that names a place in the source, as perl's messages do. */
public record SourceLink(int start, int end, SourceLine place) {
  /**
   * The file is what follows the last "at" before "line", since the message may have others. In "at
   * line 5, by way of line 9" there is none.
   */
  private static final Pattern PLACE =
      Pattern.compile("\\bat (?!line \\d)(((?:(?! at ).){1,300}?) line (\\d{1,9}))\\b");

  public static List<SourceLink> in(String line) {
    if (!line.contains(" line ")) {
      return List.of();
    }
    return PLACE
        .matcher(line)
        .results()
        // Perl that was typed, and could not be stepped through, has no source to show.
        .filter(found -> !found.group(2).equals("(expression)"))
        .map(
            found ->
                new SourceLink(
                    found.start(1),
                    found.end(1),
                    new SourceLine(found.group(2), Integer.parseInt(found.group(3)))))
        .toList();
  }
}
