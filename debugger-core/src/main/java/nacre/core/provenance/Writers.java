package nacre.core.provenance;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.code.Statement;
import nacre.core.provenance.Source.Argument;
import nacre.core.provenance.Source.Stored;
import nacre.core.recording.Place;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Finds what was stored in a variable or slot between one step and the next. */
final class Writers {
  private static final int DEEPEST_RETURN = 6;
  private static final int DEEPEST_ALIAS = 10;

  private final Steps steps;
  private final Place place;
  private final @Nullable Value wanted;
  private final IdentityHashMap<Expr, Boolean> mayStore = new IdentityHashMap<>();

  Writers(Steps steps, Place place, @Nullable Value wanted) {
    this.steps = steps;
    this.place = place;
    this.wanted = wanted;
  }

  /**
   * The latest store, between two steps, of the value that the place already had. The recording has
   * only changes, so these are found from the statements.
   */
  Optional<Source> ofSameValue(int after, int step) {
    for (int at = step; at > after; at--) {
      List<Source> ways = new ArrayList<>();
      for (Evaluator evaluator : candidates(at, true)) {
        boolean canDeclare = evaluator.at.isRepeat() || evaluator.at.from() == at;
        for (Storage.Write write : evaluator.storage.writes()) {
          if ((canDeclare || !isDeclared(write.target()))
              && (isOfPlace(write, at) || isOfAlias(write, evaluator.at))) {
            add(ways, write, at);
            if (!write.isSure() && !ways.isEmpty()) {
              ways.add(new Stored(place, at - 1, at - 1, evaluator.at.depth(), wanted));
            }
          }
        }
      }
      if (!ways.isEmpty()) {
        return Optional.of(Lists.any(ways));
      }
    }
    return Optional.empty();
  }

  private static boolean isDeclared(Lvalue target) {
    return target instanceof Lvalue.Declared;
  }

  /** What the user's own statements stored there, just before a step at which it had changed. */
  List<Source> ofChange(int step) {
    List<Evaluator> candidates = candidates(step, false);
    List<Storage.Write> writes =
        candidates.stream().flatMap(each -> each.storage.writes().stream()).toList();
    List<Source> ways = new ArrayList<>();
    writes.stream()
        .filter(write -> isOfPlace(write, step))
        .forEach(write -> add(ways, write, step));
    if (ways.isEmpty() && isNew(step)) {
      container(step).stream()
          .flatMap(all -> Constructors.of(steps, step, all, withReturns(candidates)).stream())
          .forEach(made -> ways.addAll(Lists.giving(item(made.items(), step), wanted)));
    }
    if (ways.isEmpty()) {
      writes.stream()
          .filter(write -> mayBeOfPlace(write, step))
          .forEach(write -> ways.addAll(Lists.giving(stored(write, step), wanted)));
    }
    return ways;
  }

  /** The calls of libraries that may have run just before a step. */
  List<CallSite> libraryCalls(int step) {
    List<Evaluator> candidates = candidates(step, false);
    return (isNew(step) ? withReturns(candidates) : candidates)
        .stream()
            .flatMap(each -> each.calls.sites().stream())
            .filter(CallSite::isOfLibrary)
            .toList();
  }

  private void add(List<Source> ways, Storage.Write write, int step) {
    List<Source> giving = Lists.giving(stored(write, step), wanted);
    if (write.isSure() && !giving.isEmpty()) {
      ways.clear();
    }
    ways.addAll(giving);
  }

  private Source stored(Storage.Write write, int step) {
    return write.isWhole() ? item(write.values(), step) : write.values().get(0);
  }

  private Source item(List<Source> items, int step) {
    if (place.role() == Slot.Role.KEY) {
      return Lists.forKey(items, place.name());
    }
    int size = container(step).map(all -> (int) all.size()).orElse(Lists.UNKNOWN);
    return Lists.at(items, Integer.parseInt(place.name()), size, Lists.NOTHING);
  }

  private boolean isSlot() {
    return place.role() == Slot.Role.KEY || place.role() == Slot.Role.INDEX;
  }

  private Optional<Referent> container(int step) {
    Place whole = new Place(Values.UNDEF, place.owner(), null, "", "");
    return steps.state(step).places().value(whole).map(Value::target);
  }

  private boolean isNew(int step) {
    return isSlot() && steps.state(step).birthOf(place.owner()).orElse(-1) == step;
  }

  /** Whether a store to a loop's variable or to an argument went to the place. */
  private boolean isOfAlias(Storage.Write write, Execution at) {
    Source source =
        write.mayBeAlias() ? new Storage(steps, at).read(write.target()) : Lists.NOTHING;
    for (int moves = 0; moves < DEEPEST_ALIAS; moves++) {
      source = Lists.withoutHops(source);
      if (source instanceof Argument argument) {
        source = new CallBoundaries(steps).passed(argument, null);
      } else if (!(source instanceof Stored stored)) {
        break;
      } else if (stored.place().isSame(place)) {
        return true;
      } else {
        source =
            Iteration.giving(steps, stored.place(), stored.step(), stored.depth())
                .map(Iteration::item)
                .orElse(Lists.NOTHING);
      }
    }
    return false;
  }

  private boolean isOfPlace(Storage.Write write, int step) {
    Place target = write.target().find(steps, step).orElse(null);
    if (target == null || !write.isWhole()) {
      return target != null && target.isSame(place);
    }
    Referent all = steps.state(step).places().value(target).map(Value::target).orElse(null);
    return isSlot() && all != null && all.id() == place.owner();
  }

  /** For a target that the recording does not settle. */
  private boolean mayBeOfPlace(Storage.Write write, int step) {
    Lvalue target = write.target();
    if (write.mayBeAlias()) {
      return true;
    } else if (!isSlot() || target.find(steps, step).isPresent() || isDeclared(target)) {
      return false;
    } else if (!(target instanceof Lvalue.Element element)) {
      return write.isWhole() && !(target instanceof Lvalue.Arguments);
    } else {
      return element.role() == place.role()
          && (element.key() == null || element.key().equals(place.name()))
          && element.container().find(steps, step).stream()
              .allMatch(all -> all.owner() == place.owner());
    }
  }

  /**
   * The statements that ran, or ran on, just before a step, in the order in which they did: the one
   * of the step before, those that it was inside, its callers', and the signature of a new call.
   */
  private List<Evaluator> candidates(int step, boolean isScreened) {
    List<Evaluator> found = new ArrayList<>();
    for (int depth = steps.depth(step - 1); depth > 0; depth--) {
      int latest = steps.call(step - 1, depth).library() ? -1 : steps.latest(step - 1, depth);
      Statement statement = latest < 0 ? null : steps.statement(latest);
      if (statement != null && (!isScreened || mayStore(statement))) {
        for (Execution execution : steps.running(step - 1, depth, step)) {
          if (!execution.isRepeat() || isTestedAgain(execution, step)) {
            found.add(Evaluator.of(steps, execution, false));
          }
          if (steps.continues(step, depth, execution.statement())) {
            break;
          }
        }
      }
      if (steps.goesOn(step, depth) && (statement != null || isScreened)) {
        break;
      }
    }
    Statement first = steps.isEntry(step) ? steps.statement(step) : null;
    if (first != null) {
      signature(first, step).ifPresent(found::add);
    }
    return found;
  }

  private boolean isTestedAgain(Execution loop, int step) {
    Statement next = steps.statement(step);
    return !steps.continues(step, loop.depth(), loop.statement())
        || (next != null
            && loop.statement()
                .expr()
                .outsideSubs()
                .filter(node -> node.is(Expr.Kind.STATEMENT))
                .skip(1)
                .limit(1)
                .anyMatch(first -> Steps.isSameNode(first, next.expr())));
  }

  private Optional<Evaluator> signature(Statement first, int step) {
    Expr holder = first.body().kid(0);
    return holder
        .outsideSubs()
        .filter(node -> node.is(Expr.Kind.SIGNATURE))
        .findFirst()
        .map(
            signature -> {
              Statement statement =
                  new Statement(first.file(), first.tree(), first.body(), first.around(), holder);
              Evaluator evaluator =
                  Evaluator.at(
                      steps, new Execution(statement, step, step, step, steps.depth(step)));
              evaluator.assignments.bind(signature);
              return evaluator;
            });
  }

  /** What a call returned may be recorded only once it is stored, so its last statement counts. */
  private List<Evaluator> withReturns(List<Evaluator> candidates) {
    Map<Integer, Evaluator> found = new LinkedHashMap<>();
    List<Evaluator> level = candidates;
    for (int round = 0; round < DEEPEST_RETURN && !level.isEmpty(); round++) {
      List<Evaluator> next = new ArrayList<>();
      for (Evaluator evaluator : level) {
        if (found.putIfAbsent(evaluator.at.step(), evaluator) == null) {
          for (CallSite site : evaluator.calls.sites()) {
            Invocation call = site.callee();
            if (call != null && call.end() <= evaluator.at.until()) {
              steps.running(call.end() - 1, call.depth(), call.end()).stream()
                  .limit(1)
                  .forEach(last -> next.add(Evaluator.of(steps, last, true)));
            }
          }
          next.addAll(evaluator.control.inner());
        }
      }
      level = next;
    }
    return List.copyOf(found.values());
  }

  /** Whether a statement, or one that it is inside, is written so that it could store there. */
  private boolean mayStore(Statement statement) {
    return mayStore.computeIfAbsent(
        statement.expr(),
        expr ->
            Stream.concat(Stream.of(expr), Steps.enclosing(statement).stream())
                .flatMap(Expr::ownNodes)
                .flatMap(Writers::targets)
                .anyMatch(target -> mayName(target) || Assignments.isAlias(statement, target)));
  }

  private static Stream<Expr> targets(Expr node) {
    Expr first = node.kid(0);
    if (node.is(Expr.Kind.ASSIGNMENT)) {
      return first.is(Expr.Kind.LIST) ? first.kids().stream() : Stream.of(first);
    }
    boolean moves = node.is(Expr.Kind.BUILTIN) && node.name().matches("shift|unshift|splice");
    return moves && !first.is(Expr.Kind.VARIABLE, "@_") ? Stream.of(first) : Stream.empty();
  }

  private boolean mayName(Expr target) {
    if (!isSlot()) {
      return target.is(Expr.Kind.DEREFERENCE, "$")
          || (target.is(Expr.Kind.VARIABLE)
              && (place.variable() == null || target.name().endsWith(place.word())));
    }
    String sigil = place.role() == Slot.Role.KEY ? "%" : "@";
    Expr key = target.kid(1);
    boolean isConstant = key.is(Expr.Kind.STRING) || key.is(Expr.Kind.NUMBER);
    return (target.is(Expr.Kind.ELEMENT) || target.is(Expr.Kind.SLICE))
        ? target.kid(0).sigil().equals(sigil)
            && (!isConstant || key.name().equals(place.name()) || key.name().startsWith("-"))
        : target.sigil().equals(sigil);
  }
}
