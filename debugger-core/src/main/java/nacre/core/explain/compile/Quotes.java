package nacre.core.explain.compile;

import java.util.Optional;
import java.util.stream.IntStream;
import nacre.core.code.Mistake;
import nacre.core.syntax.Token.Kind;

/** Strings that end too late, too early or never. */
final class Quotes {
  private Quotes() {}

  static Optional<Mistake> explain(Code code, ErrorMessage error) {
    return error
        .match("Can't find string terminator \"(\\w+)\"")
        .flatMap(tag -> heredoc(code, error.line(), tag.group(1)))
        .or(
            () ->
                error
                    .match("Can't find string terminator \"([)\\]}/])\"")
                    .flatMap(
                        end ->
                            code.mistake(
                                error.line(),
                                "The quoted text that begins on this line has no closing `%s`.",
                                end.group(1))))
        .or(() -> typographic(code, error))
        .or(
            () ->
                code.all()
                    .filter(i -> code.kind(i) == Kind.STRING && code.line(i) <= error.line())
                    .filter(i -> "\"'".indexOf(code.text(i).charAt(0)) >= 0)
                    .mapToObj(i -> string(code, error, i))
                    .flatMap(Optional::stream)
                    .findFirst());
  }

  private static Optional<Mistake> heredoc(Code code, int line, String tag) {
    return IntStream.range(line, code.lines().size())
        .filter(i -> code.lines().get(i).matches("\\s*" + tag + "[\\s;]*"))
        .boxed()
        .findFirst()
        .flatMap(
            i ->
                code.mistake(
                    i + 1,
                    "`%s` ends the here-document of line %d only when it is alone on its line, with no spaces or semicolon. To indent it, begin with `<<~%1$s`.",
                    tag,
                    line))
        .or(() -> code.mistake(line, "No line `%s` ends this here-document.", tag));
  }

  private static Optional<Mistake> typographic(Code code, ErrorMessage error) {
    return error.is("Unrecognized character")
            && code.on(error.line()).anyMatch(i -> code.is(i, "“", "”", "‘", "’"))
        ? code.mistake(
            error.line(),
            "This line has curly quotes, as a word processor or a web page makes them. Type plain `\"` or `'` in their place.")
        : Optional.empty();
  }

  private static Optional<Mistake> string(Code code, ErrorMessage error, int i) {
    String text = code.text(i);
    char quote = text.charAt(0);
    int line = code.line(i);
    boolean runsIntoWord =
        code.touchesNext(i)
            && code.kind(i + 1) != Kind.OPERATOR
            && !code.text(i + 1).matches("x\\d*|eq|ne|if|or|and|cmp|for|unless");
    boolean isLast = i == code.size() - 1 && error.is("Can't find string terminator");
    if (code.lastLine(i) == line && !isLast) {
      return runsIntoWord && line == error.line()
          ? code.mistake(
              line,
              "The string `%s` ends at its second `%s`, and Perl reads what follows as code. Write `\\%2$s` for a quote inside it, or join the parts with `.`.",
              text,
              quote)
          : Optional.empty();
    }
    String first = text.lines().findFirst().orElse("").stripTrailing();
    boolean endsAsCode = first.matches(".*[;{,](\\s*#.*)?");
    boolean isFollowedWell = code.is(i + 1, ";", ",", ")", ".") && i + 1 < code.size();
    if (!isLast && !(endsAsCode && !isFollowedWell)) {
      return Optional.empty();
    }
    return first.matches(".*\\\\" + quote + "\\)?;")
        ? code.mistake(
            line,
            "The backslash before the last `%s` makes it a part of the string, which then runs on. Write `\\\\` for a backslash.",
            quote)
        : code.mistake(
            line,
            "The string that begins on this line has no closing `%s`, so Perl reads the lines after it as text.",
            quote);
  }
}
