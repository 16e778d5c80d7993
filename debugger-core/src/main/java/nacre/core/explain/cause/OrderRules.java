package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.code.Statement;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** A variable that is assigned, but too late or to no effect. */
final class OrderRules {
  private final Scene scene;

  OrderRules(Scene scene) {
    this.scene = scene;
  }

  Optional<Mistake> of(Term variable, List<Term> writes) {
    return Scene.first(
        () -> loopVariable(variable, writes),
        () -> afterArray(variable, writes),
        () -> later(variable, writes));
  }

  private static Optional<Mistake> loopVariable(Term variable, List<Term> writes) {
    return Nodes.only(writes.stream())
        .filter(
            loop -> loop.expr().is(Kind.FOREACH) && !Nodes.contains(loop.expr(), variable.expr()))
        .flatMap(
            loop ->
                loop.blame(
                    "A `foreach` loop has its own %s, and the old value comes back when it ends. Copy what you need to another variable inside the loop.",
                    variable));
  }

  private static Optional<Mistake> afterArray(Term variable, List<Term> writes) {
    return Nodes.only(writes.stream())
        .filter(write -> write.expr().is(Kind.ASSIGNMENT) && write.expr().kid(0).is(Kind.LIST))
        .flatMap(
            write ->
                write.expr().kid(0).kids().stream()
                    .takeWhile(target -> !target.is(Kind.VARIABLE, variable.expr().name()))
                    .filter(Nodes::isAggregate)
                    .findFirst()
                    .flatMap(
                        greedy ->
                            write.blame(
                                "%s takes all the rest of the list, so nothing is left for %s. Put it last, or pass it as a reference.",
                                greedy, variable)));
  }

  private Optional<Mistake> later(Term variable, List<Term> writes) {
    Term first = writes.get(0);
    if (writes.stream()
        .allMatch(
            write ->
                scene.variables.comesLater(new Variables.Write(write, write.expr()), variable))) {
      return Nodes.identical(first.statement(), variable.statement())
          ? scene
              .variables
              .declaration(variable)
              .orElse(variable)
              .blame(
                  "%s is given no first value, and %s reads it before setting it. Give it one where it is declared.",
                  variable, first.statement())
          : variable.blame("%s is used here before it is set, at %s.", variable, first.statement());
    }
    boolean isSelfMade =
        writes.stream()
            .allMatch(
                write ->
                    Nodes.identical(write.statement(), variable.statement())
                        || isInside(write, variable.statement()));
    if (isSelfMade
        && !Nodes.isLoop(variable.statement().expr().kid(0))
        && !Nodes.isAggregate(variable.expr())
        && !first.expr().kid(0).has(Flag.DECLARED)
        && variable.expr().slot() > 0
        && first.expr().kid(0).is(Kind.VARIABLE)) {
      return scene
          .variables
          .declaration(variable)
          .orElse(variable)
          .blame(
              "%s is given no first value, and %s reads it before anything has set it. Give it one where it is declared.",
              variable, variable.statement());
    }
    return Nodes.only(writes.stream()).flatMap(write -> afterTheCall(variable, write));
  }

  private static boolean isInside(Term write, Statement statement) {
    return Nodes.contains(statement.expr(), write.expr());
  }

  /** A sub uses a variable of the file, which the top level has yet to come to. */
  private Optional<Mistake> afterTheCall(Term variable, Term write) {
    if (!variable.statement().isInSub() || write.statement().isInSub()) {
      return Optional.empty();
    }
    return scene
        .topLevelOf(variable)
        .filter(
            at ->
                at.file().equals(write.statement().file()) && at.line() < write.statement().line())
        .flatMap(
            at ->
                write.blame(
                    "This sets %s only after line %s has called the sub that uses it. Subs exist from the start, but assignments run in order: move this above that line.",
                    variable, at.line()));
  }
}
