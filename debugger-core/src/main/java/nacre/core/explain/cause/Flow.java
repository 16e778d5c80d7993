package nacre.core.explain.cause;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/**
 * Follows a value back through assignments, arguments and returns, for as long as there is only one
 * way.
 */
final class Flow {
  private static final int MOST_HOPS = 24;

  private final Variables variables;
  private final Calls calls;
  private final Values values;
  private final Stores stores;
  private final History history;

  Flow(Variables variables, Calls calls, Values values, Stores stores, History history) {
    this.variables = variables;
    this.calls = calls;
    this.values = values;
    this.stores = stores;
    this.history = history;
  }

  /** From the suspect itself to the earliest place that is known. */
  List<Hop> of(Suspect suspect) {
    List<Hop> hops = new ArrayList<>();
    Optional<Hop> next = Optional.of(new Hop(Hop.Via.START, suspect.term(), Hop.SCALAR));
    while (next.isPresent() && hops.size() < MOST_HOPS) {
      hops.add(next.get());
      next =
          before(next.get(), suspect)
              .filter(
                  hop -> hops.stream().noneMatch(seen -> Nodes.identical(seen.expr(), hop.expr())));
    }
    return hops;
  }

  /** The same for any value, of which nothing is known but that it is a reference. */
  List<Hop> ofReference(Term term) {
    return of(new Suspect(term, Suspect.Use.DEFINED, null));
  }

  private Optional<Hop> before(Hop hop, Suspect suspect) {
    Term term = hop.term();
    Optional<Parameters.Parameter> parameter =
        calls.parameters(term.statement()).takenBy(term.expr());
    if (parameter.isPresent()) {
      return calls
          .invocation(term)
          .flatMap(call -> call.argument(parameter.get().index()))
          .map(argument -> new Hop(Hop.Via.PASSED, argument, 0));
    } else if (hop.via() == Hop.Via.ITERATED) {
      return Optional.empty();
    }
    return switch (term.expr().kind()) {
      case VARIABLE ->
          Nodes.isScalarVariable(term.expr())
              ? variables.reaching(term, suspect.isUndef()).flatMap(write -> written(term, write))
              : Optional.empty();
      case LIST, RETURN -> item(hop);
      case CALL, METHOD_CALL, CODE_CALL -> result(hop, suspect);
      case ELEMENT -> stored(term, suspect);
      case ASSIGNMENT ->
          Optional.of(new Hop(Hop.Via.PART, term.kid(1), Hop.SCALAR))
              .filter(value -> term.expr().name().equals("=") && !term.expr().kid(0).is(Kind.LIST));
      default -> Optional.empty();
    };
  }

  /** A term elsewhere in the program, with the best view of it that there is from another. */
  Term seenFrom(Term from, Term other) {
    boolean isBeside = Nodes.identical(from.statement().body(), other.statement().body());
    View view = from.view();
    if (!isBeside
        || !from.statement().isInSub()
        || (view != null && view.index() == 0 && !isRecursive(from))) {
      Optional<View> recorded = history.lastRun(List.of(other.statement()), view);
      if (recorded.isPresent() && other.statement().line() != from.statement().line()) {
        return new Term(
            other.statement(), other.expr(), recorded.get(), isBeside ? from.call() : null);
      }
    }
    return isBeside ? new Term(other.statement(), other.expr(), view, from.call()) : other;
  }

  private boolean isRecursive(Term inside) {
    return calls
        .callsOf(inside.statement())
        .anyMatch(call -> Nodes.identical(call.statement().tree(), inside.statement().tree()));
  }

  private Optional<Hop> written(Term use, Variables.Write write) {
    Term target = seenFrom(use, write.target());
    Expr by = write.by();
    if (calls.parameters(target.statement()).takenBy(target.expr()).isPresent()) {
      return Optional.of(new Hop(Hop.Via.PART, target, Hop.SCALAR));
    } else if (by.is(Kind.FOREACH)) {
      return Optional.of(new Hop(Hop.Via.ITERATED, target.with(by.kid(1)), 0));
    } else if (!write.isAssignment()) {
      return Optional.empty();
    } else if (!by.kid(0).is(Kind.LIST)) {
      return Optional.of(new Hop(Hop.Via.ASSIGNED, target.with(by.kid(1)), Hop.SCALAR));
    }
    List<Expr> before =
        by.kid(0).kids().stream().takeWhile(each -> !Nodes.identical(each, target.expr())).toList();
    return before.stream().anyMatch(Nodes::isAggregate)
        ? Optional.empty()
        : Optional.of(new Hop(Hop.Via.ASSIGNED, target.with(by.kid(1)), before.size()));
  }

  private static Optional<Hop> item(Hop hop) {
    List<Expr> items = hop.expr().kids();
    if (hop.isScalar()) {
      return items.size() == 1
          ? Optional.of(new Hop(Hop.Via.PART, hop.term().kid(0), Hop.SCALAR))
          : Optional.empty();
    }
    for (int at = 0; at < items.size() && at <= hop.position(); at++) {
      boolean isSingle = Nodes.isSingle(items.get(at));
      if (isSingle ? at == hop.position() : at == items.size() - 1) {
        return Optional.of(new Hop(Hop.Via.PART, hop.term().kid(at), hop.position() - at));
      } else if (!isSingle) {
        break;
      }
    }
    return Optional.empty();
  }

  private Optional<Hop> result(Hop hop, Suspect suspect) {
    List<Term> results =
        calls.results(hop.term()).stream()
            .filter(each -> hop.position() > 0 || suspect.mayComeFrom(each.expr()))
            .filter(
                each ->
                    !Calls.fallsThrough(each.expr())
                        || suspect.isUndef()
                        || (suspect.isText() && suspect.text().matches("0?")))
            .filter(each -> !(suspect.isUndef() && isTested(each, hop.position())))
            .toList();
    return Nodes.only(results.stream())
        .map(result -> new Hop(Hop.Via.RETURNED, result, hop.position()));
  }

  /**
   * Whether a {@code return} gives a variable that the condition around it has just read, and so is
   * no undef.
   */
  private static boolean isTested(Term result, int position) {
    Expr returned =
        result.expr().is(Kind.RETURN) ? result.expr().kid(Math.max(0, position)) : result.expr();
    return Stream.concat(result.statement().around().stream(), result.statement().nodes())
        .filter(outer -> outer.is(Kind.IF, "if") && Nodes.contains(outer.kid(1), result.expr()))
        .filter(
            outer ->
                outer
                    .kid(0)
                    .all()
                    .noneMatch(node -> node.is(Kind.OPERATOR, "!") || node.is(Kind.OPERATOR, "||")))
        .anyMatch(
            outer ->
                outer
                    .kid(0)
                    .all()
                    .anyMatch(
                        node ->
                            Nodes.same(node, Nodes.root(returned))
                                && Nodes.isScalarVariable(returned)));
  }

  private Optional<Hop> stored(Term element, Suspect suspect) {
    if (suspect.isUndef()
        && (values.isMissing(element)
            || (values.of(element).isEmpty() && element.view() != null))) {
      return Optional.empty();
    }
    List<Term> byKey =
        element.expr().kid(0).sigil().equals("%")
            ? values
                .text(element.kid(1))
                .map(key -> stores.ofKey(element.kid(0), key))
                .orElse(List.of())
            : List.of();
    Stream<Term> candidates =
        byKey.isEmpty()
            ? Nodes.only(stores.fillers(element.kid(0)).stream())
                .filter(
                    filler ->
                        filler.expr().is(Kind.ASSIGNMENT, "=")
                            && filler.expr().kid(0).is(Kind.ELEMENT)
                            && !Nodes.isConstant(filler.expr().kid(0).kid(1)))
                .map(filler -> filler.kid(1))
                .stream()
            : byKey.stream();
    return Nodes.only(
            candidates.filter(
                each -> suspect.mayComeFrom(each.expr()) || each.expr().has(Flag.GROUPED)))
        .map(
            value ->
                new Hop(
                    Hop.Via.STORED,
                    seenFrom(element, value),
                    value.parent().filter(by -> by.expr().is(Kind.ASSIGNMENT)).isPresent()
                        ? Hop.SCALAR
                        : 0));
  }
}
