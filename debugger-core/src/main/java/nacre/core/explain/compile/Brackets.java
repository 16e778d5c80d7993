package nacre.core.explain.compile;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;
import nacre.core.code.Mistake;

/** Brackets with no partner. Perl notices late, so the indentation says where one was meant. */
final class Brackets {
  private Brackets() {}

  static Optional<Mistake> explain(Code code, ErrorMessage error) {
    return round(code, error).or(() -> missingClose(code)).or(() -> extraClose(code));
  }

  private static Optional<Mistake> round(Code code, ErrorMessage error) {
    return unpaired(code, "(", "[", ")", "]")
        .filter(i -> code.line(i) <= error.line())
        .boxed()
        .findFirst()
        .flatMap(
            i ->
                code.is(i, "(", "[")
                    ? code.mistake(
                        code.line(i),
                        "A `%s` on this line is never closed: a `%s` is missing.",
                        code.text(i),
                        code.is(i, "(") ? ")" : "]")
                    : unpaired(code, "{").findAny().isPresent()
                        ? Optional.empty()
                        : code.mistake(
                            code.line(i), "A `%s` on this line closes nothing.", code.text(i)));
  }

  private static Optional<Mistake> missingClose(Code code) {
    int last = unpaired(code, "{").max().orElse(-1);
    if (last < 0) {
      return Optional.empty();
    }
    return code.all()
        .filter(i -> i >= last && code.is(i, "{") && outdent(code, i) >= 0)
        .boxed()
        .min(Comparator.comparing((Integer i) -> outdent(code, i)).thenComparing(i -> -i))
        .flatMap(
            i ->
                code.mistake(
                    code.line(i),
                    "The `{` on this line is never closed. By the indentation, its `}` belongs before line %d.",
                    code.line(outdent(code, i))))
        .or(
            () ->
                code.mistake(
                    code.line(last),
                    "A `}` is missing for the `{` on this line, or for one inside it."));
  }

  /** The first token inside a brace that is indented as if it were outside; or -1. */
  private static int outdent(Code code, int brace) {
    int own = indentation(code, brace);
    int close = code.partner(brace);
    if (code.leadsLine(brace + 1) && code.indentation(code.line(brace + 1)) <= own) {
      return -1;
    }
    return IntStream.rangeClosed(brace + 1, close < 0 ? code.size() - 1 : close)
        .filter(i -> code.leadsLine(i) && code.parent(i) <= brace && code.is(i - 1, ";", "}"))
        .filter(i -> code.indentation(code.line(i)) < own + (i == close ? 0 : 1))
        .findFirst()
        .orElse(-1);
  }

  /** That of the line on which a brace's statement begins. */
  private static int indentation(Code code, int brace) {
    boolean hasHeader = code.is(brace - 1, ")") && code.partner(brace - 1) >= 0;
    return code.indentation(code.line(hasHeader ? code.partner(brace - 1) : brace));
  }

  private static Optional<Mistake> extraClose(Code code) {
    int extra = unpaired(code, "}").findFirst().orElse(-1);
    if (extra < 0) {
      return Optional.empty();
    }
    int early =
        IntStream.range(0, extra)
            .filter(i -> code.is(i, "}") && code.leadsLine(i))
            .filter(i -> code.indentation(code.line(i)) > indentation(code, code.partner(i)))
            .filter(i -> code.leadsLine(code.partner(i) + 1) && code.parent(i) < 0)
            .max()
            .orElse(extra);
    return code.mistake(
        code.line(early),
        "The `}` on this line has no `{` of its own: it is one too many, or a `{` above is missing.");
  }

  private static IntStream unpaired(Code code, String... brackets) {
    return code.all().filter(i -> code.is(i, brackets) && code.partner(i) < 0);
  }
}
