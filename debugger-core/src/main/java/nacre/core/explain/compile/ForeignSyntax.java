package nacre.core.explain.compile;

import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import nacre.core.code.Mistake;
import nacre.core.syntax.Token.Kind;

/** What other languages allow, and what Perl allows only with a feature turned on. */
final class ForeignSyntax {
  private ForeignSyntax() {}

  static Optional<Mistake> explain(Code code, ErrorMessage error) {
    IntFunction<Optional<String>> advice =
        i ->
            comment(code, i)
                .or(() -> branch(code, i))
                .or(() -> header(code, i))
                .or(() -> declaration(code, i))
                .or(() -> feature(code, error, i));
    int first = code.on(error.line()).findFirst().orElse(0);
    int above = code.lastLine(first - 1);
    return IntStream.concat(code.on(error.line()), code.on(above))
        .mapToObj(i -> advice.apply(i).flatMap(text -> code.mistake(code.line(i), "%s", text)))
        .flatMap(Optional::stream)
        .findFirst()
        .or(() -> tryBlock(code, error));
  }

  private static Optional<String> comment(Code code, int i) {
    String text = code.text(i);
    return when(
        code.kind(i) == Kind.REGEX
            && code.startsStatement(i)
            && (text.startsWith("//") || text.startsWith("/*")),
        "A comment in Perl begins with `#`. A slash here begins a pattern.");
  }

  private static Optional<String> branch(Code code, int i) {
    if (code.is(i, "elseif", "elif") || (code.is(i, "else") && code.is(i + 1, "if"))) {
      return Optional.of(
          "Perl spells `%s` as `elsif`.".formatted(code.is(i, "else") ? "else if" : code.text(i)));
    } else if (code.is(i, "else") && code.is(i + 1, "(")) {
      return Optional.of("`else` takes no condition. Write `elsif`.");
    } else if (code.is(i, "else", "elsif") && code.is(i - 1, ";") && code.is(i - 2, "}")) {
      return Optional.of(
          "The semicolon after the `}` ends the `if`, so this `%s` belongs to nothing. Remove it."
              .formatted(code.text(i)));
    }
    return when(
        code.is(i, "else") && !code.is(i + 1, "{"),
        "`else` needs braces, even around one statement.");
  }

  private static Optional<String> header(Code code, int i) {
    if (!Code.COMPOUND.contains(code.text(i)) || !code.startsStatement(i)) {
      return Optional.empty();
    }
    int open = i + 1;
    if (code.is(i, "for", "foreach")) {
      open += code.is(open, "my", "our") ? 1 : 0;
      open += code.kind(open) == Kind.VARIABLE && code.text(open).startsWith("$") ? 1 : 0;
      if (code.is(open, "in") || (code.is(open, "(") && code.is(open + 2, "in", "as"))) {
        return Optional.of("Perl's loop over a list is written `for my $item (@list) { … }`.");
      }
    }
    if (!code.is(open, "(")) {
      return Optional.of("What follows `%s` has to be in round brackets.".formatted(code.text(i)));
    }
    int close = code.partner(open);
    if (close < 0 || code.is(close + 1, "{", ")")) {
      return Optional.empty();
    } else if (code.is(close + 1, ";")) {
      return Optional.of(
          "A semicolon stands between `%s (…)` and its block. Remove it.".formatted(code.text(i)));
    } else if (code.is(close + 1, "&&", "||", "and", "or", "==", "eq")) {
      return Optional.of(
          "The whole condition of `%s` has to be in one pair of brackets.".formatted(code.text(i)));
    }
    return Optional.of(
        "`%s (…)` has to be followed by a block in braces, even for one statement."
            .formatted(code.text(i)));
  }

  private static Optional<String> declaration(Code code, int i) {
    if (!code.startsStatement(i)) {
      return Optional.empty();
    } else if (code.is(i, "function", "def") && code.kind(i + 1) == Kind.WORD) {
      return Optional.of(
          "Perl defines a function with `sub`: `sub " + code.text(i + 1) + " { … }`.");
    } else if (code.is(i, "var", "let", "int") && code.is(i + 2, "=")) {
      return Optional.of("Perl declares a variable with `my`, and gives it no type.");
    } else if (code.is(i, "switch") && code.is(code.partner(i + 1) + 1, "{")) {
      return Optional.of("Perl has no `switch`. Use `if` and `elsif`, or a hash of subs.");
    }
    return when(
        code.is(i, "my") && code.kind(i + 1) == Kind.VARIABLE && code.is(i + 2, "{", "["),
        "`my` declares a whole variable, and not one element. Declare the array or hash once, and assign to its elements without `my`.");
  }

  private static Optional<String> feature(Code code, ErrorMessage error, int i) {
    boolean isOff =
        code.all()
            .filter(use -> code.is(use, "use"))
            .mapToObj(use -> code.text(use + 1) + " " + code.text(use + 2))
            .noneMatch(
                use ->
                    use.matches(
                        "(?s)(v5\\.[1-9]\\d|5\\.0?[1-9]\\d|Mojo|Modern::).*|feature .*(:5|:all|"
                            + (code.is(i, "say") ? "say" : "state")
                            + ").*"));
    return when(
        code.is(i, "say", "state")
            && !code.is(i - 1, "->")
            && !code.is(i + 1, "(", "=>", "}")
            && isOff
            && code.line(i) == error.line()
            && code.definitions("sub").noneMatch(sub -> code.is(sub, code.text(i))),
        "`%s` is not turned on. Add `use feature '%1$s';` at the top, or `use v5.10;` or a later version."
            .formatted(code.text(i)));
  }

  /** Without a module or the feature, perl fails at the catch block or just after it. */
  private static Optional<Mistake> tryBlock(Code code, ErrorMessage error) {
    return code.on(error.line())
        .filter(i -> code.is(i, "catch") && code.is(i + 1, "(") && error.is("syntax error"))
        .filter(i -> !code.source().matches("(?s).*\\buse\\b[^;]*(\\btry\\b|Try).*"))
        .boxed()
        .findFirst()
        .flatMap(
            i ->
                code.mistake(
                    code.line(i),
                    "`try` and `catch` are not turned on. Add `use feature 'try';`, which needs Perl 5.34, or use `eval`."));
  }

  private static Optional<String> when(boolean holds, String advice) {
    return holds ? Optional.of(advice) : Optional.empty();
  }
}
