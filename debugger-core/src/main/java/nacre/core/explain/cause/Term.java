package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.code.Statement;
import nacre.protocol.data.CodeTree;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * An expression in its statement.
 *
 * @param view where it can be read; none when its call is over and was not recorded
 * @param call the call by which its sub was reached, when the stack no longer shows that
 */
record Term(Statement statement, Expr expr, @Nullable View view, @Nullable Term call) {
  /** One whose values are not known. */
  static Term of(Statement statement, Expr expr) {
    return new Term(statement, expr, null, null);
  }

  /** Stands for a statement of which only the line is known. */
  static Term placeOf(Symptom symptom) {
    Expr unknown = new Expr(Kind.OTHER, "main", List.of(), symptom.line(), 0, null, Set.of());
    return of(
        new Statement(
            symptom.file(), new CodeTree(null, null, 0, 0, unknown), unknown, List.of(), unknown),
        unknown);
  }

  Term with(Expr other) {
    return new Term(statement, other, view, call);
  }

  Term kid(int index) {
    return with(expr.kid(index));
  }

  /** All the nodes of its statement. */
  Stream<Term> neighbours() {
    return statement.nodes().map(this::with);
  }

  Optional<Term> parent() {
    return neighbours()
        .filter(each -> each.expr.kids().stream().anyMatch(kid -> Nodes.identical(kid, expr)))
        .findFirst();
  }

  String perl() {
    return perl(expr);
  }

  String perl(Expr part) {
    return statement.text(Nodes.plain(part));
  }

  /** The name of its sub as it would be written here, between backticks. */
  String subName() {
    String sub = statement.tree().sub();
    return sub == null || statement.isInAnonymousSub() ? "this sub" : Words.code(Nodes.word(sub));
  }

  /**
   * A mistake in its statement. Each {@code %s} takes an argument: an expression is written as
   * Perl, a value is described, and a statement is given by its line.
   */
  Optional<Mistake> blame(String template, Object... arguments) {
    return Optional.of(new Mistake(statement.file(), line(), words(template, arguments)));
  }

  String words(String template, Object... arguments) {
    String[] pieces = template.split("%s", -1);
    StringBuilder text = new StringBuilder(pieces[0]);
    for (int at = 1; at < pieces.length; at++) {
      text.append(word(arguments[at - 1])).append(pieces[at]);
    }
    return text.toString();
  }

  /** The condition of an {@code elsif} has a line of its own. */
  int line() {
    return statement
        .nodes()
        .filter(node -> node.line() > 0 && Nodes.contains(node, expr))
        .reduce((outer, inner) -> inner)
        .map(Expr::line)
        .orElse(statement.line());
  }

  private String word(Object argument) {
    if (argument instanceof Term term) {
      return Words.code(term.perl());
    } else if (argument instanceof Expr part) {
      return Words.code(perl(part));
    } else if (argument instanceof Statement other) {
      return Words.place(other.file(), other.line(), statement.file());
    }
    return argument instanceof Value value ? Words.describe(value) : String.valueOf(argument);
  }
}
