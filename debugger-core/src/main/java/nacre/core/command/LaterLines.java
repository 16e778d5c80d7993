package nacre.core.command;

import java.util.Collection;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the lines after the one that is being taken.
 *
 * @param script all of them, each waited for if need be; null when a person is typing
 * @param next gives the first that is not blank or a comment, if it is at hand, and otherwise an
 *     empty one. It never waits
 */
public record LaterLines(@Nullable Iterable<String> script, Supplier<String> next) {
  public static final LaterLines UNKNOWN = new LaterLines(null, () -> "");

  /** The rest of a file. */
  public static LaterLines of(Collection<String> lines) {
    return new LaterLines(lines, () -> CommandFile.firstOf(lines));
  }
}
