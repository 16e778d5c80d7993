package nacre.core.explain.compile;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import nacre.core.code.Mistake;
import nacre.protocol.data.Source;

/** Finds the mistake behind the first error in source that did not compile. */
public final class CompileErrors {
  private static final Pattern MESSAGE =
      Pattern.compile(
          "(?m)^(?:Global symbol \"|syntax error at |Bareword \"|Missing right curly|Unmatched right"
              + "|Can't find string terminator|Can't locate \\S+ in @INC|Unrecognized character"
              + "|Compilation failed in require|BEGIN (?:failed|not safe)|Execution of .* aborted|.* has too many errors"
              + "|\\S+ did not return a true value|Malformed prototype)");

  /** After one of these perl has lost its way, and its other errors may be mere consequences. */
  private static final String UNPARSED =
      "syntax error|Missing right curly|Unmatched right|Can't find string terminator"
          + "|\\w+ (pattern|replacement) not terminated|Unrecognized character|\"(use|no)\" not allowed"
          + "|Unknown regexp modifier|No such class|Bad name after";

  private CompileErrors() {}

  /** Whether an exception's text says that some source did not compile or load. */
  public static boolean isOne(String message) {
    return MESSAGE.matcher(message).find();
  }

  /**
   * Nothing unless a rule is sure.
   *
   * @param sources the files that the message names, and the user's other files
   */
  public static Optional<Mistake> explain(String message, List<Source> sources) {
    List<ErrorMessage> errors = ErrorMessage.in(withPlaceOfImport(message));
    if (errors.isEmpty()) {
      return Optional.empty();
    }
    // A pragma such as "parent" fails in its own file, on behalf of the line that uses it.
    ErrorMessage first = errors.get(0);
    for (ErrorMessage error : errors) {
      for (Source source : sources) {
        if (source.origin().file().equals(error.file()) && !source.origin().library()) {
          ErrorMessage own = new ErrorMessage(first.text(), error.file(), error.line());
          Code code = new Code(source);
          return new Modules(code, own, sources)
              .explain()
              .or(() -> error.equals(first) ? explain(code, errors) : Optional.empty());
        }
      }
    }
    return Optional.empty();
  }

  private static String withPlaceOfImport(String message) {
    return message.replaceFirst(
        " module\n(?:.* module\n)*Can't continue after import errors", " module");
  }

  private static Optional<Mistake> explain(Code code, List<ErrorMessage> errors) {
    ErrorMessage first = errors.get(0);
    Optional<ErrorMessage> unparsed =
        errors.stream()
            .filter(error -> error.file().equals(first.file()) && error.is(UNPARSED))
            .findFirst();
    Optional<Mistake> syntax = unparsed.flatMap(error -> ofSyntax(code, error));
    if (syntax.filter(found -> first.is(UNPARSED) || found.line() <= first.line()).isPresent()) {
      return syntax;
    } else if (unparsed.filter(error -> error.line() <= first.line()).isPresent()) {
      return Optional.empty();
    }
    return Separators.betweenLines(code, first)
        .or(() -> UndeclaredVariables.explain(code, first))
        .or(() -> Barewords.explain(code, first))
        .or(() -> Operands.explain(code, first));
  }

  private static Optional<Mistake> ofSyntax(Code code, ErrorMessage error) {
    return Quotes.explain(code, error)
        .or(() -> ForeignSyntax.explain(code, error))
        .or(() -> Separators.betweenLines(code, error))
        .or(() -> Brackets.explain(code, error))
        .or(() -> Barewords.explain(code, error))
        .or(() -> Separators.withinLine(code, error));
  }
}
