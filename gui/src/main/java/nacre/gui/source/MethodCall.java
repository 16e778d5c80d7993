package nacre.gui.source;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import nacre.core.syntax.Outline;

/**
 * A call of a method, as it is written.
 *
 * @param invocant a class, or a variable and the subscripts and accessors after it; empty for
 *     anything else
 * @param method its name, which may start with {@code SUPER::} or a class
 * @param packageName the package that the call is in
 * @param sub the named sub that starts last before it; empty if none does
 * @param mentions the variables in the invocant
 */
record MethodCall(
    String invocant,
    String method,
    String packageName,
    String sub,
    List<Outline.Mention> mentions) {
  /** A call with no arguments, within an invocant. */
  static final Pattern ACCESSOR = Pattern.compile("\\s*->\\s*([A-Za-z_]\\w*+)(?:\\(\\s*\\))?");

  private static final int LONGEST = 300;
  private static final Pattern METHOD = Pattern.compile("->\\s*([A-Za-z_]\\w*(?:::\\w+)*)");
  private static final Pattern INVOCANT =
      Pattern.compile(
          "(?<![\\w$@%&]|->|::)(\\$[\\w:]++(?:"
              + ExpressionAtCaret.SUBSCRIPT.pattern()
              + "|"
              + ACCESSOR.pattern()
              + ")*|[A-Za-z_][\\w:]*+)\\s*\\z");

  /** The call whose method's name is at an offset, or ends there. */
  static Optional<MethodCall> at(LexedText listing, int offset) {
    String text = listing.codeAround(offset);
    int caret = Math.min(offset, text.length());
    return METHOD
        .matcher(text)
        .region(Math.max(0, caret - LONGEST), Math.min(text.length(), caret + LONGEST))
        .results()
        .filter(name -> name.start(1) <= caret && caret <= name.end(1))
        .findFirst()
        .map(name -> endingIn(listing.outline(), text, name));
  }

  /** Whether it calls the next method in the C3 order. */
  boolean isNextMethod() {
    return method.matches("(?:maybe::)?next::method|next::can");
  }

  private static MethodCall endingIn(Outline outline, String text, MatchResult name) {
    int arrow = name.start();
    Matcher before =
        INVOCANT
            .matcher(text)
            .region(Math.max(0, arrow - LONGEST), arrow)
            .useTransparentBounds(true);
    String invocant = before.find() ? before.group(1) : "";
    String packageName = outline.packageAt(arrow);
    return new MethodCall(
        invocant.equals("__PACKAGE__") ? packageName : invocant.replaceFirst("::$", ""),
        name.group(1),
        packageName,
        outline.subs().stream()
            .filter(sub -> sub.offset() < arrow)
            .map(Outline.Sub::name)
            .reduce("", (earlier, later) -> later),
        IntStream.range(invocant.isEmpty() ? arrow : before.start(), arrow)
            .mapToObj(outline::mentionAt)
            .flatMap(Optional::stream)
            .distinct()
            .toList());
  }
}
