package nacre.core.explain.compile;

import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.syntax.Token.Kind;

/** Statements that parse, but give an operator or a sub what it cannot take. */
final class Operands {
  private Operands() {}

  static Optional<Mistake> explain(Code code, ErrorMessage error) {
    int line = error.line();
    if (error.is("Can't use an? (array|hash) as a reference")) {
      return code.mistake(
          line,
          "An array or hash is no reference, so it takes no arrow. One element is `$name[0]` or `$name{key}`, and through a reference `$name->[0]` or `$name->{key}`.");
    } else if (error.is("No comma allowed after filehandle")) {
      return code.mistake(line, "Remove the comma after the handle: `print HANDLE \"text\"`.");
    } else if (error.is("Can't use 'defined\\([@%]")) {
      return code.mistake(
          line,
          "`defined` is for scalars. An array or hash is true by itself when it is not empty.");
    }
    return scalarForAggregate(code, error)
        .or(() -> assignment(code, error))
        .or(() -> prototype(code, error));
  }

  private static Optional<Mistake> scalarForAggregate(Code code, ErrorMessage error) {
    return error
        .match("Experimental (\\w+) on scalar|Type of arg 1 to (\\w+) must be (?:array|hash)")
        .map(found -> found.group(found.group(1) == null ? 2 : 1))
        .flatMap(
            name -> {
              boolean isHash = name.matches("keys|values|each");
              return code.on(error.line())
                  .filter(i -> code.is(i, name))
                  .map(i -> code.is(i + 1, "(") ? i + 2 : i + 1)
                  .filter(i -> code.kind(i) == Kind.VARIABLE && code.text(i).startsWith("$"))
                  .boxed()
                  .findFirst()
                  .flatMap(
                      i ->
                          code.mistake(
                              error.line(),
                              "`%s` needs %s, and is given a scalar. Dereference it: `%1$s %s{ %s }`.",
                              name,
                              isHash ? "a hash" : "an array",
                              isHash ? "%" : "@",
                              code.text(i) + (code.is(i + 1, "->", "{", "[") ? "…" : "")));
            });
  }

  private static Optional<Mistake> assignment(Code code, ErrorMessage error) {
    if (!error.is("Can't modify .* in scalar assignment")) {
      return Optional.empty();
    }
    return code.on(error.line())
        .filter(i -> code.is(i, "=") && code.keywordOf(code.parent(i)) >= 0)
        .filter(i -> !code.touchesNext(i - 1) && !code.is(i + 1, "=", "~"))
        .boxed()
        .findFirst()
        .flatMap(
            i ->
                code.mistake(
                    error.line(),
                    "A single `=` assigns. To compare, write `%s`.",
                    code.kind(i + 1) == Kind.STRING ? "eq" : "=="))
        .or(
            () ->
                error.is("Can't modify non-lvalue subroutine call")
                    ? code.mistake(
                        error.line(),
                        "A call cannot be assigned to. Pass the new value to it as an argument.")
                    : Optional.empty());
  }

  private static Optional<Mistake> prototype(Code code, ErrorMessage error) {
    return error
        .match(
            "(?:Too many|Not enough) arguments for (?:\\w+::)+(\\w+)$|Malformed prototype for (?:\\w+::)*(\\w+)")
        .map(found -> found.group(found.group(1) == null ? 2 : 1))
        .flatMap(name -> code.definitions("sub").filter(i -> code.is(i, name)).boxed().findFirst())
        .filter(sub -> code.is(sub + 1, "()", "("))
        .flatMap(
            sub ->
                code.mistake(
                    code.line(sub),
                    "The brackets after `sub %s` are a prototype, and not a list of parameters, so the call at line %d is refused. Remove them, and take the arguments from `@_`.",
                    code.text(sub),
                    error.line()));
  }
}
