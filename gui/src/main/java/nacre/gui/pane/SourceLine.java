package nacre.gui.pane;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A line of a file, which is named as perl names it or by its path. */
public record SourceLine(String file, int line) {
  private static final Pattern PLACE = Pattern.compile("(.+):(\\d{1,9})(?:-\\d+)?");

  private static final Pattern BRIEF = Pattern.compile("(?!.* at ).+:\\d+|\\S+\\.(?:pm|pl|t)");

  /** Whether a text is only a place or the name of a file of Perl, and not a sentence about one. */
  static boolean isPlace(String text) {
    return BRIEF.matcher(text).matches();
  }

  /** Reads {@code FILE:LINE} or {@code FILE:FIRST-LAST}, as a sub's place is written. */
  public static Optional<SourceLine> parse(@Nullable String place) {
    Matcher parts = PLACE.matcher(place == null ? "" : place);
    return parts.matches()
        ? Optional.of(new SourceLine(parts.group(1), Integer.parseInt(parts.group(2))))
        : Optional.empty();
  }

  /** The file's base name. An eval's name has no folder to drop. */
  public String baseName() {
    if (file.startsWith("(eval ")) {
      int end = file.indexOf(')');
      return end < 0 ? file : file.substring(0, end + 1);
    }
    return file.substring(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1);
  }

  /** Such as {@code Dog.pm:12}. */
  public String brief() {
    return baseName() + ":" + line;
  }
}
