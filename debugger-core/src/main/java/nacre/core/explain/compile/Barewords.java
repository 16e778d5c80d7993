package nacre.core.explain.compile;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.heap.NearNames;
import nacre.core.syntax.Token.Kind;

/** Words that perl does not know. */
final class Barewords {
  private static final String TRUTH = "Perl has no `%s`. Use 1 for true, and 0 for false.";
  private static final String NOTHING = "Perl has no `%s`. Its word for no value is `undef`.";
  private static final Map<String, String> FOREIGN =
      Map.of(
          "true", TRUTH,
          "false", TRUTH,
          "null", NOTHING,
          "nil", NOTHING,
          "none", NOTHING,
          "break", "Perl leaves a loop with `last`, and not `%s`.");

  private Barewords() {}

  static Optional<Mistake> explain(Code code, ErrorMessage error) {
    return error
        .match("Bareword \"([\\w:]+)\" not allowed")
        .flatMap(found -> refused(code, error.line(), found.group(1)))
        .or(
            () ->
                code.on(error.line())
                    .filter(i -> code.kind(i) == Kind.WORD && !code.is(i - 1, "->", "use"))
                    .mapToObj(i -> misread(code, error, i))
                    .flatMap(Optional::stream)
                    .findFirst());
  }

  /** Perl names the line on which the statement begins or ends. */
  private static Optional<Mistake> refused(Code code, int reported, String word) {
    int at =
        code.all()
            .filter(i -> code.is(i, word) && code.kind(i) == Kind.WORD)
            .reduce(
                (a, b) ->
                    Math.abs(code.line(b) - reported) < Math.abs(code.line(a) - reported) ? b : a)
            .orElse(-1);
    if (at < 0) {
      return Optional.empty();
    }
    int line = code.line(at);
    String foreign = FOREIGN.get(word.toLowerCase(Locale.ROOT));
    if (foreign != null) {
      return code.mistake(line, foreign, word);
    } else if (code.is(at - 1, ".") && code.touchesNext(at - 1) && code.touchesNext(at - 2)) {
      return code.mistake(
          line, "A dot joins strings. A method is called with an arrow: `->%s`.", word);
    }
    return laterSub(code, at)
        .or(() -> missingSigil(code, at))
        .or(() -> nearSub(code, at))
        .or(
            () ->
                code.mistake(
                    line,
                    "`%s` is no sub or constant that Perl knows here. If it is text, put it in quotes.",
                    word));
  }

  private static Optional<Mistake> misread(Code code, ErrorMessage error, int i) {
    if (code.is(i + 1, "=", "++", "+") && error.is("Can't modify constant item")) {
      return missingSigil(code, i)
          .or(
              () ->
                  code.mistake(
                      code.line(i), "A variable needs its sigil: write `$%s`.", code.text(i)));
    }
    boolean hasArgument = code.kind(i + 1) == Kind.STRING || code.kind(i + 1) == Kind.NUMBER;
    if (!error.is("syntax error") || !hasArgument || code.is(i - 1, "print", "printf", "say")) {
      return Optional.empty();
    }
    return laterSub(code, i)
        .or(() -> nearSub(code, i))
        .or(
            () ->
                code.is(i, "echo", "puts", "println")
                    ? code.mistake(code.line(i), "Perl has no `%s`. Use `print`.", code.text(i))
                    : imported(code, i));
  }

  private static Optional<Mistake> imported(Code code, int i) {
    String module =
        switch (code.text(i)) {
          case "croak", "carp", "confess" -> "Carp";
          case "has", "extends" -> "Moo";
          default -> "";
        };
    return module.isEmpty() || code.source().contains("use " + module)
        ? Optional.empty()
        : code.mistake(
            code.line(i),
            "`%s` is not built in. It comes from a module, as with `use %s;`.",
            code.text(i),
            module);
  }

  private static Optional<Mistake> laterSub(Code code, int i) {
    return code.definitions("sub")
        .filter(sub -> sub > i && code.is(sub, code.text(i)))
        .boxed()
        .findFirst()
        .flatMap(
            sub ->
                code.mistake(
                    code.line(i),
                    "`%s` is defined only at line %d, so Perl does not know yet that it is a sub. Call it with brackets: `%1$s(…)`.",
                    code.text(i),
                    code.line(sub)));
  }

  private static Optional<Mistake> missingSigil(Code code, int i) {
    return new Declarations(code)
        .all()
        .filter(each -> each.isVisibleAt(i) && each.name().substring(1).equals(code.text(i)))
        .findFirst()
        .flatMap(
            each ->
                code.mistake(
                    code.line(i),
                    "`%s` lacks its sigil: the variable is `%s`.",
                    code.text(i),
                    each.name()));
  }

  private static Optional<Mistake> nearSub(Code code, int i) {
    Stream<String> known =
        Stream.concat(
            Stream.of("print", "printf", "return", "shift", "die", "warn", "undef", "last", "next"),
            code.all().filter(sub -> code.is(sub - 1, "sub", "constant")).mapToObj(code::text));
    return NearNames.of(code.text(i), known).stream()
        .findFirst()
        .flatMap(
            near ->
                code.mistake(
                    code.line(i), "Perl knows no `%s`. Did you mean `%s`?", code.text(i), near));
  }
}
