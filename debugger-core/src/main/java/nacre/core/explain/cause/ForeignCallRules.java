package nacre.core.explain.cause;

import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;

/** A call that is written as in another language, and was not found. */
final class ForeignCallRules {
  private final Scene scene;

  ForeignCallRules(Scene scene) {
    this.scene = scene;
  }

  /** The call is of a method or of a sub. */
  Optional<Mistake> of(Term call) {
    Expr node = call.expr();
    String sub = call.statement().tree().sub();
    if (sub == null || call.statement().isInAnonymousSub()) {
      return Optional.empty();
    }
    String word = Nodes.word(node.name());
    String bareInvocant =
        node.is(Kind.METHOD_CALL) && node.kid(0).is(Kind.STRING) ? node.kid(0).name() : "";
    if (isSuper(bareInvocant) || isSuper(Nodes.packageOf(node.name()))) {
      return parentsMethod(call, word);
    } else if (isSuper(word)) {
      return parentsMethod(
          call,
          call.parent()
              .map(Term::expr)
              .filter(outer -> outer.is(Kind.METHOD_CALL) && Nodes.identical(outer.kid(0), node))
              .map(Expr::name)
              .orElse(Nodes.word(sub)));
    } else if (bareInvocant.matches("this|self")) {
      return invocant(call)
          .flatMap(
              taken ->
                  call.blame(
                      "Perl has no keyword `%s`, and takes it for a class. The object is the first argument: write `%s->%s`.",
                      bareInvocant, taken, word));
    }
    return Optional.empty();
  }

  /** A method call whose invocant was taken for the name of a package that is not there. */
  static Optional<Mistake> plainData(Term call) {
    Expr invocant = call.expr().kid(0);
    String method = call.expr().name();
    if (Nodes.isAggregate(invocant)) {
      return call.blame(
          "Arrays and hashes have no methods in Perl, so the size of %s was taken for a class. Give it to a function, such as `push`, `keys` or `scalar`.",
          invocant);
    }
    return Nodes.isScalarVariable(invocant) && method.matches("length|uc|lc|ucfirst|substr|chomp")
        ? call.blame(
            "Strings have no methods in Perl. Give %s to the function `%s`.", invocant, method)
        : Optional.empty();
  }

  private static boolean isSuper(String word) {
    return word.equalsIgnoreCase("super");
  }

  private Optional<Mistake> parentsMethod(Term call, String method) {
    return call.blame(
        "A parent's method is called on the object or class itself, with `SUPER::` in capitals before its name. Write `%s->SUPER::%s(...)`.",
        invocant(call).orElse(method.equals("new") ? "$class" : "$self"), method);
  }

  private Optional<String> invocant(Term inside) {
    return scene
        .calls
        .parameters(inside.statement())
        .at(0)
        .map(Parameters.Parameter::variable)
        .filter(Nodes::isScalarVariable)
        .map(Expr::name);
  }
}
