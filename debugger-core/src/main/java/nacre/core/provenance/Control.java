package nacre.core.provenance;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import nacre.core.provenance.Source.OneOf;
import nacre.core.provenance.Source.Several;
import nacre.protocol.data.Context;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * Works out which way a statement's branches, blocks and loops went. The statements of a block are
 * steps, which tell. Elsewhere the recorded values decide, or else both ways stay open.
 */
final class Control {
  private static final int MOST_ITERATIONS = 1000;

  private final Evaluator evaluator;
  private final Steps steps;
  private final Storage storage;
  private final Execution at;
  private final IdentityHashMap<Expr, List<Source>> loopItems = new IdentityHashMap<>();
  private final List<List<Source>> returns = new ArrayList<>();
  private final List<Evaluator> inner = new ArrayList<>();

  Control(Evaluator evaluator) {
    this.evaluator = evaluator;
    steps = evaluator.steps;
    storage = evaluator.storage;
    at = evaluator.at;
  }

  /** The list that a {@code foreach}, {@code map} or {@code grep} went through. */
  List<Source> items(Expr loop) {
    return loopItems.getOrDefault(loop, List.of());
  }

  /** What each {@code return} that may have run gave. */
  List<List<Source>> returns() {
    return returns;
  }

  /** The statements of its blocks that gave values. */
  List<Evaluator> inner() {
    return inner;
  }

  static boolean hasSteps(Expr node) {
    return node.outsideSubs().anyMatch(each -> each.is(Expr.Kind.STATEMENT));
  }

  /** Whether an operator such as {@code ||} goes on to its right side. */
  static Optional<Boolean> goesOn(String operator, @Nullable Value left) {
    return operator.equals("//")
        ? Optional.ofNullable(left).map(Values::isUndef)
        : Values.truth(left).map(isTrue -> isTrue == operator.equals("&&"));
  }

  List<Source> logical(Expr expr, boolean isList) {
    Source left = evaluator.scalar(expr.kid(0));
    return choose(
        goesOn(expr.name(), Calls.likelyValue(left)),
        () -> evaluator.values(expr.kid(1), isList),
        () -> List.of(left));
  }

  List<Source> branch(Expr expr, boolean isList) {
    Source test = evaluator.scalar(expr.kid(0));
    Optional<Boolean> isTaken =
        Values.truth(Calls.likelyValue(test)).map(isTrue -> isTrue != expr.name().equals("unless"));
    if (expr.kid(1).is(Expr.Kind.BLOCK) && hasSteps(expr.kid(1))) {
      isTaken = Optional.of(isNextIn(expr.kid(1)));
    } else if (hasSteps(expr.kid(2)) && isNextIn(expr.kid(2))) {
      isTaken = Optional.of(false);
    }
    return choose(
        isTaken,
        () -> evaluator.values(expr.kid(1), isList),
        () -> expr.kids().size() > 2 ? evaluator.values(expr.kid(2), isList) : List.of(test));
  }

  private List<Source> choose(
      Optional<Boolean> isFirst, Supplier<List<Source>> first, Supplier<List<Source>> second) {
    if (isFirst.isPresent()) {
      return isFirst.get() ? first.get() : second.get();
    }
    int start = evaluator.calls.next();
    List<Source> one = storage.perhaps(first);
    int reached = evaluator.calls.next();
    evaluator.calls.skipTo(start);
    List<Source> other = storage.perhaps(second);
    evaluator.calls.skipTo(Math.max(reached, evaluator.calls.next()));
    return either(one, other);
  }

  static List<Source> either(List<Source> one, List<Source> other) {
    if (one.size() != other.size() || !Lists.isCounted(one) || !Lists.isCounted(other)) {
      return List.of(new Several(Lists.join(one, other)));
    }
    return IntStream.range(0, one.size())
        .<Source>mapToObj(index -> new OneOf(List.of(one.get(index), other.get(index))))
        .toList();
  }

  /** The next step that is of a statement inside this one; -1 for none. */
  private int nextInner(int from) {
    for (int step = from; step <= at.until(); step++) {
      if (!steps.continues(step, at.depth(), at.statement())) {
        break;
      } else if (steps.isOwn(step, at.depth())) {
        return step;
      }
    }
    return -1;
  }

  private boolean isNextIn(Expr node) {
    int step = nextInner(evaluator.calls.next());
    return step >= 0 && Steps.isInside(steps.statement(step), node);
  }

  /** The steps of a block's own statements that come next. */
  private List<Integer> run(Expr block) {
    List<Integer> found = new ArrayList<>();
    int step = nextInner(evaluator.calls.next());
    for (; step >= 0 && Steps.isInside(steps.statement(step), block); step = nextInner(step + 1)) {
      if (step == at.until()) {
        storage.halt();
        break;
      }
      storage.noteInnerStatement();
      evaluator.calls.skipTo(step + 1);
      List<Expr> enclosing = Steps.enclosing(requireNonNull(steps.statement(step)));
      if (Steps.isSameNode(enclosing.get(0), at.statement().expr())) {
        found.add(step);
      }
    }
    return found;
  }

  private List<Source> resultOf(int step, boolean isList) {
    Evaluator last = Evaluator.of(steps, steps.execution(step, at.until()), isList);
    evaluator.calls.skipTo(Math.max(evaluator.calls.next(), last.calls.next()));
    inner.add(last);
    return last.result();
  }

  /** The value of the last of its statements to run. */
  List<Source> block(Expr block, boolean isList) {
    List<Source> result = evaluator.last(List.of(), isList);
    if (block.kids().stream().noneMatch(kid -> kid.is(Expr.Kind.STATEMENT))) {
      for (Expr kid : block.kids()) {
        result = evaluator.values(kid, isList);
      }
      return result;
    }
    List<Integer> ran = run(block);
    return ran.isEmpty() ? result : resultOf(ran.get(ran.size() - 1), isList);
  }

  List<Source> leave(Expr expr) {
    boolean isList = steps.call(at.from(), at.depth()).context() == Context.LIST;
    List<Source> values =
        expr.kids().isEmpty() && !isList
            ? List.of(storage.undefined("a return with no value"))
            : evaluator.values(
                Expr.of(Expr.Kind.LIST, "", expr.kids().toArray(Expr[]::new)), isList);
    returns.add(values);
    return values;
  }

  Source loop(Expr loop) {
    Expr body = loop.lastKid();
    if (loop.is(Expr.Kind.FOREACH)) {
      List<Source> items = evaluator.list(loop.kid(1).kids());
      each(loop, loop.kid(0).name(), items, body, false);
    } else if (hasSteps(body)) {
      if (at.isRepeat()) {
        body.kids().stream().filter(kid -> !hasSteps(kid)).forEach(evaluator::scalar);
      }
      evaluator.scalar(loop.kid(0));
      run(body);
    } else {
      // Such a loop is one step, however often it goes round.
      storage.repeated(() -> List.of(evaluator.scalar(loop.kid(0)), evaluator.scalar(body)));
    }
    return evaluator.made(Trail.Kind.COMPUTED, "the value of a loop", null);
  }

  /** All that a body gives, as it goes through some items. */
  List<Source> each(Expr loop, String variable, List<Source> items, Expr body, boolean isWanted) {
    loopItems.put(loop, items);
    List<Source> results = new ArrayList<>();
    if (hasSteps(body)) {
      List<Expr> statements = body.outsideSubs().filter(node -> node.is(Expr.Kind.BLOCK)).toList();
      for (int step : run(body)) {
        Expr statement = requireNonNull(steps.statement(step)).expr();
        if (isWanted && Steps.isSameNode(statement, statements.get(0).lastKid())) {
          results.addAll(resultOf(step, true));
        }
      }
      return results;
    }
    Trail.Hop hop = at.hop("given to " + variable + " by the loop");
    Source outer = evaluator.aliases.get(variable);
    if (Lists.isCounted(items) && items.size() <= MOST_ITERATIONS) {
      for (Source item : items) {
        evaluator.aliases.put(variable, Lists.via(hop, item));
        results.addAll(evaluator.values(body, isWanted));
      }
    } else {
      evaluator.aliases.put(variable, Lists.via(hop, new OneOf(Lists.ways(items))));
      results.add(new Several(storage.repeated(() -> evaluator.values(body, isWanted))));
    }
    evaluator.aliases.compute(variable, (name, old) -> outer);
    return results;
  }
}
