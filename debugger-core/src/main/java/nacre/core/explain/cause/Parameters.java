package nacre.core.explain.cause;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import nacre.core.code.Statement;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;

/**
 * What a sub takes from {@code @_}.
 *
 * @param isOpen whether it may take more than these
 */
public record Parameters(List<Parameter> all, boolean isOpen) {
  private static final Pattern INVOCANT =
      Pattern.compile("(?i)\\$_?(self|this|me|class(_?name)?|proto|pkg|package|invocant)");

  /**
   * One argument that is taken.
   *
   * @param taker the variable in a list or signature, or the {@code shift} or element of {@code @_}
   * @param variable where it is kept; else the taker
   */
  public record Parameter(int index, Term taker, Expr variable) {
    boolean isInvocant() {
      return isInvocantName(variable.name());
    }

    boolean isClass() {
      return isInvocant() && !variable.name().matches("(?i).*(self|this|me)");
    }
  }

  /** Whether a variable has a name that only an object or a class is given. */
  public static boolean isInvocantName(String name) {
    return INVOCANT.matcher(name).matches();
  }

  public static Parameters of(List<Statement> body) {
    List<Parameter> found = new ArrayList<>();
    int shifted = 0;
    long mentions = 0;
    for (Statement statement : body) {
      for (Term term : Term.of(statement, statement.expr()).neighbours().toList()) {
        Expr node = term.expr();
        mentions += node.is(Kind.VARIABLE, "@_") ? 1 : 0;
        if (node.is(Kind.SIGNATURE)) {
          addAll(found, term, node.kids(), 0);
        } else if (isCopy(node)) {
          addAll(found, term, node.kid(0).kids(), shifted);
          mentions--;
        } else if (node.is(Kind.BUILTIN, "shift") && node.kid(0).is(Kind.VARIABLE, "@_")) {
          if (statement.around().stream().anyMatch(Nodes::isLoop)
              || statement.nodes().anyMatch(Nodes::isLoop)) {
            return new Parameters(found, true);
          }
          found.add(new Parameter(shifted++, term, keeper(term)));
          mentions--;
        } else if (node.is(Kind.ELEMENT)
            && node.kid(0).is(Kind.VARIABLE, "@_")
            && node.kid(1).is(Kind.NUMBER)
            && node.kid(1).name().matches("\\d{1,4}")) {
          found.add(
              new Parameter(shifted + Integer.parseInt(node.kid(1).name()), term, keeper(term)));
          mentions--;
        }
      }
    }
    return new Parameters(
        found, mentions > 0 || found.stream().anyMatch(each -> Nodes.isAggregate(each.variable)));
  }

  private static boolean isCopy(Expr node) {
    return node.is(Kind.ASSIGNMENT, "=")
        && node.kid(0).is(Kind.LIST)
        && node.kid(1).kids().size() == 1
        && node.kid(1).kid(0).is(Kind.VARIABLE, "@_");
  }

  private static void addAll(List<Parameter> found, Term at, List<Expr> targets, int first) {
    for (int index = 0; index < targets.size(); index++) {
      found.add(new Parameter(first + index, at.with(targets.get(index)), targets.get(index)));
      if (Nodes.isAggregate(targets.get(index))) {
        return;
      }
    }
  }

  private static Expr keeper(Term taker) {
    return taker
        .statement()
        .nodes()
        .filter(node -> node.is(Kind.ASSIGNMENT, "="))
        .filter(
            node ->
                Nodes.items(node.kid(1)).stream()
                    .limit(1)
                    .anyMatch(value -> Nodes.identical(value, taker.expr())))
        .flatMap(node -> Nodes.items(node.kid(0)).stream())
        .findFirst()
        .orElse(taker.expr());
  }

  Optional<Parameter> takenBy(Expr node) {
    return all.stream().filter(each -> Nodes.identical(each.taker.expr(), node)).findFirst();
  }

  public Optional<Parameter> at(int index) {
    return all.stream().filter(each -> each.index == index).findFirst();
  }

  public int count() {
    return all.stream().mapToInt(each -> each.index + 1).max().orElse(0);
  }

  /** Whether the first is named as an object or a class is. */
  public boolean namesInvocant() {
    return at(0).filter(Parameter::isInvocant).isPresent();
  }
}
