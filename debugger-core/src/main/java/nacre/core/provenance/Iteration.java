package nacre.core.provenance;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import nacre.core.code.Statement;
import nacre.core.provenance.Source.Made;
import nacre.core.provenance.Source.OneOf;
import nacre.core.provenance.Source.Stored;
import nacre.core.recording.Place;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Variable;

/**
 * One round of a {@code foreach}, {@code map} or {@code grep} whose body has steps.
 *
 * @param start the step of the body's first statement
 * @param item what the loop's variable stands for
 */
record Iteration(int start, Source item) {
  /** The round that gave a variable its value, if a frame or its callers are in such a loop. */
  static Optional<Iteration> giving(Steps steps, Place place, int step, int depth) {
    Variable variable = place.variable();
    if (variable == null || depth < 1 || depth > steps.depth(step)) {
      return Optional.empty();
    }
    boolean isDynamic = place.isSpecial() || place.isPackageVariable();
    String name = place.isPackageVariable() ? variable.qualifiedName() : variable.name();
    for (int at = depth; at >= (isDynamic ? 1 : steps.outsideEvals(step, depth)); at--) {
      int latest = steps.call(step, at).library() ? -1 : steps.latest(step, at);
      Statement inner = latest < 0 ? null : steps.statement(latest);
      List<Expr> around = inner == null ? List.of() : inner.around();
      for (int index = around.size() - 1; index >= 0; index--) {
        Expr loop = around.get(index);
        if (binds(loop, name) && Steps.isInside(inner, body(loop))) {
          for (Execution execution : steps.running(step, at, step)) {
            if (execution.statement().nodes().anyMatch(node -> Steps.isSameNode(node, loop))) {
              return Optional.of(of(steps, execution, loop, name));
            }
          }
        }
      }
    }
    return Optional.empty();
  }

  private static boolean binds(Expr node, String name) {
    return node.is(Expr.Kind.FOREACH)
        ? node.kid(0).name().equals(name)
        : name.equals("$_")
            && (node.is(Expr.Kind.BUILTIN, "map") || node.is(Expr.Kind.BUILTIN, "grep"));
  }

  private static Expr body(Expr loop) {
    return loop.is(Expr.Kind.FOREACH) ? loop.lastKid() : loop.kid(0);
  }

  private static Iteration of(Steps steps, Execution execution, Expr loop, String name) {
    Expr first =
        body(loop)
            .outsideSubs()
            .filter(node -> node.is(Expr.Kind.STATEMENT))
            .findFirst()
            .orElseThrow();
    int[] starts =
        IntStream.rangeClosed(execution.step(), execution.until())
            .filter(step -> steps.isAt(step, execution.depth(), first))
            .toArray();
    int start = starts[starts.length - 1];
    Statement statement = execution.statement();
    Execution head =
        new Execution(statement, execution.step(), execution.step(), starts[0], execution.depth());
    List<Source> items = Evaluator.of(steps, head, true).control.items(loop);
    // The body may have changed the list.
    Source beyond =
        new Made(Trail.Kind.UNCERTAIN, head.hop("added to the loop's list while it ran"), null);
    Source item = Lists.at(items, starts.length - 1, Lists.UNKNOWN, beyond);
    if (item instanceof OneOf choice) {
      item = new OneOf(choice.ways().stream().filter(way -> !way.equals(beyond)).toList());
    } else if (item instanceof Stored stored) {
      item = new Stored(stored.place(), stored.step(), start, stored.depth(), null);
    }
    String words = "given to " + statement.text(Expr.of(Expr.Kind.VARIABLE, name)) + " by the loop";
    return new Iteration(
        start, Lists.via(new Trail.Hop(start, statement.file(), statement.line(), words), item));
  }
}
