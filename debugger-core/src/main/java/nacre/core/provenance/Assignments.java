package nacre.core.provenance;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import nacre.core.code.Statement;
import nacre.core.provenance.Source.Argument;
import nacre.core.provenance.Source.Made;
import nacre.core.provenance.Source.Named;
import nacre.core.provenance.Source.Several;
import nacre.core.recording.Place;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Works out what the assignments of a statement stored. */
final class Assignments {
  private static final int CAPTURES = 9;

  private final Evaluator evaluator;
  private final Storage storage;
  private final Execution at;

  Assignments(Evaluator evaluator) {
    this.evaluator = evaluator;
    storage = evaluator.storage;
    at = evaluator.at;
  }

  List<Source> assign(Expr expr, boolean isList) {
    if (!expr.name().equals("=") || !expr.kid(0).is(Expr.Kind.LIST)) {
      return List.of(storage.read(target(expr)));
    }
    List<Source> values = evaluator.list(expr.kid(1).kids());
    distribute(expr.kid(0).kids(), values);
    Value count = Lists.isCounted(values) ? Values.number(values.size()) : null;
    String words = "the number of values in a list assignment, since that is in scalar context";
    return isList ? values : List.of(evaluator.made(Trail.Kind.COMPUTED, words, count));
  }

  /** Carries out the assignment of a scalar. */
  Lvalue target(Expr expr) {
    Expr left = expr.kid(0);
    String operator = expr.name().substring(0, expr.name().length() - 1);
    if (operator.isEmpty() && left.is(Expr.Kind.LIST)) {
      assign(expr, true);
      return evaluator.locate(left);
    } else if (operator.isEmpty()) {
      Source value = evaluator.scalar(expr.kid(1));
      if (left.is(Expr.Kind.BUILTIN, "substr")) {
        Lvalue whole = evaluator.locate(left.kid(0));
        modify(
            left.kid(0), whole, expr, null, evaluator.named(List.of(expr.kid(1)), List.of(value)));
        return whole;
      }
      Lvalue target = evaluator.locate(left);
      store(left, target, value);
      return target;
    }
    Lvalue target = evaluator.locate(left);
    Source old = storage.read(target);
    if (operator.matches("&&|\\|\\||//")) {
      Optional<Boolean> goesOn = Control.goesOn(operator, old.value());
      Supplier<Lvalue> work =
          () -> {
            store(left, target, evaluator.scalar(expr.kid(1)));
            return target;
          };
      return goesOn.map(yes -> yes ? work.get() : target).orElseGet(() -> storage.perhaps(work));
    }
    Source right = evaluator.scalar(expr.kid(1));
    Value value = Values.apply(operator, List.of(storage.read(target), right));
    modify(left, target, expr, value, evaluator.named(List.of(expr.kid(1)), List.of(right)));
    return target;
  }

  void store(Expr left, Lvalue target, Source value) {
    storage.store(target, Lists.via(at.hop("assigned to " + name(left)), value), mayBeAlias(left));
  }

  /** Stores what an operator has made of a scalar's old value, and of other operands. */
  Source modify(Expr left, Lvalue target, Expr by, @Nullable Value value, List<Named> others) {
    List<Named> operands = new ArrayList<>(List.of(new Named(name(left), storage.read(target))));
    operands.addAll(others);
    Source changed = evaluator.computed(by, value, operands);
    storage.store(target, changed, mayBeAlias(left));
    return changed;
  }

  Source increment(Expr expr) {
    Lvalue target = evaluator.locate(expr.kid(0));
    Source old = storage.read(target);
    Source changed =
        modify(expr.kid(0), target, expr, Values.apply(expr.name(), List.of(old)), List.of());
    if (!expr.has(Expr.Flag.POSTFIX)) {
      return changed;
    }
    return Values.isUndef(old.value()) ? evaluator.computed(expr, null, List.of()) : old;
  }

  /** A {@code my} or {@code local} with no value. */
  void declare(Expr variable, Lvalue target) {
    if (variable.has(Expr.Flag.LOCAL) || variable.has(Expr.Flag.DECLARED)) {
      storage.store(target, storage.undefined("declared, and never assigned"), false);
    }
  }

  private void distribute(List<Expr> targets, List<Source> values) {
    Source missing = storage.undefined(shortList(values));
    int index = 0;
    for (Expr left : targets) {
      if (left.is(Expr.Kind.SLICE)) {
        for (Lvalue slot : evaluator.slots(left)) {
          boolean isLost = ((Lvalue.Element) slot).key() == null || index < 0;
          store(left, slot, isLost ? Lists.any(values) : item(values, index, missing));
          index = isLost ? -1 : index + 1;
        }
      } else if (left.sigil().matches("[@%]")) {
        Trail.Hop hop = at.hop("assigned to " + name(left));
        storage.storeAll(evaluator.locate(left), Lists.via(hop, rest(values, index)));
        values = List.of();
      } else {
        if (!left.is(Expr.Kind.BUILTIN, "undef")) {
          Source value = index < 0 ? Lists.any(values) : item(values, index, missing);
          store(left, evaluator.locate(left), value);
        }
        index += index < 0 ? 0 : 1;
      }
    }
  }

  private String shortList(List<Source> values) {
    boolean isArguments =
        at.statement().nodes().anyMatch(node -> node.is(Expr.Kind.VARIABLE, "@_"))
            && values.stream().allMatch(Argument.class::isInstance);
    return isArguments ? "no such argument was passed" : "the list had no value left for it";
  }

  private static Source item(List<Source> values, int index, Source missing) {
    return Lists.at(values, index, Lists.UNKNOWN, missing);
  }

  /** The values from an index on. */
  static List<Source> rest(List<Source> values, int index) {
    int skipped = 0;
    while (skipped < Math.min(index, values.size()) && !(values.get(skipped) instanceof Several)) {
      skipped++;
    }
    List<Source> left = values.subList(skipped, values.size());
    return skipped == index || left.size() <= 1 ? left : List.of(new Several(left));
  }

  /** Gives the parameters of a signature their values. */
  void bind(Expr signature) {
    List<Source> passed = storage.items(new Lvalue.Arguments(at.depth()));
    for (int index = 0; index < signature.kids().size(); index++) {
      Expr parameter = signature.kid(index);
      Lvalue target = new Lvalue.Declared(parameter.name(), at.depth());
      Trail.Hop hop = at.hop("taken by the parameter " + parameter.name());
      if (!parameter.sigil().equals("$")) {
        storage.storeAll(target, Lists.via(hop, rest(passed, index)));
        continue;
      }
      List<Source> ways = new ArrayList<>();
      if (index < passed.size()) {
        ways.add(Lists.via(hop, passed.get(index)));
      }
      // A default may also stand in for an argument that is undefined or false.
      Value given = index < passed.size() ? passed.get(index).value() : Values.UNDEF;
      Value now =
          target.find(evaluator.steps, at.from()).map(Place::value).map(Values::known).orElse(null);
      if (!parameter.kids().isEmpty() && (ways.isEmpty() || Values.differ(given, now))) {
        Source value = evaluator.scalar(parameter.kid(0));
        ways.add(Lists.via(at.hop("given to " + parameter.name() + " as its default"), value));
      }
      storage.store(target, Lists.any(ways), false);
    }
  }

  List<Source> match(Expr expr, boolean isList) {
    Expr subject = expr.kid(0);
    boolean modifies = !expr.name().equals("m") && !expr.has(Expr.Flag.COPIES);
    Lvalue target = modifies ? evaluator.locate(subject) : null;
    Source old = target == null ? evaluator.scalar(subject) : storage.read(target);
    List<Named> operands =
        evaluator.named(
            List.of(subject.is(Expr.Kind.ASSIGNMENT) ? subject.kid(0) : subject), List.of(old));
    Made result = evaluator.computed(expr, null, operands);
    Made capture =
        new Made(Trail.Kind.COMPUTED, at.hop("captured by " + at.text(expr)), null, operands);
    for (int number = 1; number <= CAPTURES && !expr.name().equals("tr"); number++) {
      Lvalue variable = storage.special("$" + number);
      storage.capture(variable, capture);
    }
    if (target != null) {
      modify(subject, target, expr, null, List.of());
    }
    return isList && expr.name().equals("m") ? Evaluator.some(capture, true) : List.of(result);
  }

  /** The Perl of a target, without its {@code my}. */
  String name(Expr left) {
    return left.is(Expr.Kind.ASSIGNMENT)
        ? name(left.kid(0))
        : at.text(left).replaceFirst("^(my|our|local) ", "");
  }

  private boolean mayBeAlias(Expr left) {
    return left.is(Expr.Kind.DEREFERENCE) || isAlias(at.statement(), left);
  }

  /** Whether a target is the variable of a loop, or an argument. */
  static boolean isAlias(Statement statement, Expr left) {
    return left.is(Expr.Kind.VARIABLE, "$_")
        || left.kid(0).is(Expr.Kind.VARIABLE, "@_")
        || Stream.concat(statement.around().stream(), statement.nodes())
            .anyMatch(
                loop ->
                    loop.is(Expr.Kind.FOREACH) && left.is(Expr.Kind.VARIABLE, loop.kid(0).name()));
  }
}
