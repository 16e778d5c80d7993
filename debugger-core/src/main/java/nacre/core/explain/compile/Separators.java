package nacre.core.explain.compile;

import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.syntax.Token.Kind;

/** Two terms with no semicolon, comma or operator between them. */
final class Separators {
  private Separators() {}

  /** Perl notices on the line after the one that lacks it, or at the brace after a condition. */
  static Optional<Mistake> betweenLines(Code code, ErrorMessage error) {
    int next = code.all().filter(i -> code.lastLine(i) >= error.line()).findFirst().orElse(0);
    if (code.is(next, "{") && code.is(next - 1, ")")) {
      next = code.keywordOf(code.partner(next - 1));
    }
    boolean endsUse = code.is(next, "use", "no") && error.is("\"(use|no)\" not allowed");
    if (next <= 0 || !code.leadsLine(next) || code.startsStatement(next)) {
      return Optional.empty();
    } else if (!endsUse
        && !((endsTerm(code, next - 1) || isPragma(code, next - 1)) && startsTerm(code, next))) {
      return Optional.empty();
    }
    int line = code.lastLine(next - 1);
    int parent = code.parent(next);
    if (!code.holdsStatements(parent)) {
      return code.partner(parent) < 0 || code.keywordOf(parent) >= 0
          ? Optional.empty()
          : code.mistake(line, "A comma is missing at the end of this line.");
    } else if (code.kind(next) == Kind.STRING) {
      return code.mistake(line, "A `.` or a comma is missing at the end of this line.");
    }
    return code.mistake(
        line,
        "A semicolon is missing at the end of this line, so Perl reads line %d as a part of the same statement.%s",
        code.line(next),
        code.is(next - 1, "}") && code.is(code.partner(next - 1) - 1, "sub", "eval", "do")
            ? " The braces of `%s` are an expression here, which needs one."
                .formatted(code.text(code.partner(next - 1) - 1))
            : "");
  }

  static Optional<Mistake> withinLine(Code code, ErrorMessage error) {
    return code.on(error.line())
        .filter(i -> error.is("syntax error") && !code.leadsLine(i))
        .filter(i -> isValue(code, i - 1) && !code.text(i - 1).startsWith("<<"))
        .filter(i -> isValue(code, i) || code.is(i, "my", "print"))
        .filter(i -> !isHandle(code, i - 1) && !code.is(i - 2, "sort", "use", "package"))
        .boxed()
        .findFirst()
        .flatMap(
            i ->
                code.mistake(
                    error.line(),
                    "Nothing stands between `%s` and `%s`: %s is missing.",
                    code.text(i - 1),
                    code.text(i),
                    isValue(code, i) ? "a comma, or an operator such as `.`," : "a semicolon"));
  }

  private static boolean isValue(Code code, int i) {
    return switch (code.kind(i)) {
      case STRING, NUMBER -> true;
      case VARIABLE -> code.text(i).length() > 1 && !code.is(i, "$#");
      default -> false;
    };
  }

  private static boolean isHandle(Code code, int i) {
    return code.kind(i) == Kind.VARIABLE
        && code.is(code.is(i - 1, "(") ? i - 2 : i - 1, "print", "printf", "say");
  }

  private static boolean isPragma(Code code, int i) {
    return code.is(i - 1, "use", "no", "package", "require");
  }

  private static boolean endsTerm(Code code, int i) {
    if (code.is(i, ")")) {
      int keyword = code.keywordOf(code.partner(i));
      return keyword < 0 || !code.startsStatement(keyword);
    } else if (code.is(i, "}")) {
      return !code.is(code.partner(i) - 1, "map", "grep", "sort", "print");
    }
    return isValue(code, i)
        || code.kind(i) == Kind.REGEX
        || code.is(i, "]", "++", "--", "shift", "pop", "undef", "time", "chomp", "__PACKAGE__")
        || (code.kind(i) == Kind.WORD && code.is(i - 1, "->"));
  }

  private static boolean startsTerm(Code code, int i) {
    if (Code.COMPOUND.contains(code.text(i))) {
      int open = i + 1;
      while (open < i + 3 && !code.is(open, "(")) {
        open++;
      }
      return code.keywordOf(open) == i && code.is(code.partner(open) + 1, "{");
    }
    return switch (code.kind(i)) {
      case VARIABLE, BUILTIN, WORD, STRING, NUMBER -> true;
      case KEYWORD -> !code.text(i).matches("and|or|xor|x|eq|ne|lt|gt|le|ge|cmp|isa|else");
      default -> code.is(i, "{") && !code.holdsStatements(code.parent(i));
    };
  }
}
