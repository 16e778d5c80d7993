package nacre.core.explain.compile;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One of the errors that perl lists when source does not compile, without its place. */
record ErrorMessage(String text, String file, int line) {
  private static final int LONGEST = 20_000;
  private static final Pattern PLACED =
      Pattern.compile("(?m)^(\\S.*) at (.+?) line (\\d{1,9})(?:[.,]|$)");

  static List<ErrorMessage> in(String message) {
    return PLACED
        .matcher(message.substring(0, Math.min(message.length(), LONGEST)))
        .results()
        .map(at -> new ErrorMessage(at.group(1), at.group(2), Integer.parseInt(at.group(3))))
        .toList();
  }

  /** What a pattern matches at the start of the text. */
  Optional<MatchResult> match(String regex) {
    Matcher matcher = Pattern.compile(regex).matcher(text);
    return matcher.lookingAt() ? Optional.of(matcher.toMatchResult()) : Optional.empty();
  }

  boolean is(String regex) {
    return match(regex).isPresent();
  }
}
