package nacre.gui.console;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A stretch of an answer of {@code why} that stands for a command: a step, or an operand. */
record CommandLink(int start, int end, String command) {
  private static final Pattern LINK = Pattern.compile(" {2}(step (\\d+) {2}.*:\\d+|why \\d+)");

  /** The link that a piece of text is, when a command has written that as a location. */
  static Optional<CommandLink> of(String location) {
    Matcher link = LINK.matcher(location);
    if (!link.matches()) {
      return Optional.empty();
    }
    String command = link.group(2) == null ? link.group(1) : "back to " + link.group(2);
    return Optional.of(new CommandLink(link.start(1), link.end(1), command));
  }
}
