package nacre.core.provenance;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import nacre.core.provenance.Source.Constructed;
import nacre.core.provenance.Source.Made;
import nacre.core.provenance.Source.Named;
import nacre.core.provenance.Source.Several;
import nacre.core.provenance.Source.Stored;
import nacre.protocol.data.Context;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * Goes through the tree of a statement that has run, in perl's order, and works out where each of
 * its values came from. It runs nothing: variables, branches and calls are read from the recording.
 */
final class Evaluator {
  private static final int LONGEST_RANGE = 1000;

  final Steps steps;
  final Execution at;
  final Storage storage;
  final Calls calls;
  final Control control;
  final Assignments assignments;
  private final List<Constructed> constructed = new ArrayList<>();
  private final List<Source> result = new ArrayList<>();

  /** Where the variables of loops that have no steps of their own are, by name. */
  final Map<String, Source> aliases = new HashMap<>();

  private Evaluator(Steps steps, Execution at) {
    this.steps = steps;
    this.at = at;
    storage = new Storage(steps, at);
    calls = new Calls(this);
    control = new Control(this);
    assignments = new Assignments(this);
  }

  /** Of a statement whose own value is wanted as a list, or not. */
  static Evaluator of(Steps steps, Execution at, boolean isList) {
    Evaluator evaluator = new Evaluator(steps, at);
    if (at.isRepeat()) {
      evaluator.calls.skipTo(of(steps, steps.execution(at.from(), at.until()), false).calls.next());
    }
    for (Expr part : at.statement().expr().kids()) {
      List<Source> values = evaluator.values(part, isList);
      evaluator.result.clear();
      evaluator.result.addAll(values);
    }
    return evaluator;
  }

  /** One that has read nothing yet, for a part of a statement. */
  static Evaluator at(Steps steps, Execution at) {
    return new Evaluator(steps, at);
  }

  List<Source> result() {
    return result;
  }

  List<Constructed> constructed() {
    return constructed;
  }

  Source scalar(Expr expr) {
    return Lists.any(values(expr, false));
  }

  List<Source> list(List<Expr> exprs) {
    return exprs.stream().flatMap(expr -> values(expr, true).stream()).toList();
  }

  /** In scalar context there is always one. */
  List<Source> values(Expr expr, boolean isList) {
    return switch (expr.kind()) {
      case NUMBER, STRING ->
          List.of(made(Trail.Kind.LITERAL, "the literal " + at.text(expr), Values.literal(expr)));
      case VARIABLE, DEREFERENCE, ELEMENT -> read(expr, isList);
      case SLICE -> last(slice(expr), isList);
      case LIST -> commaList(expr, isList && expr.context() != Context.SCALAR);
      case ANONYMOUS_ARRAY -> List.of(construct(expr, "ARRAY", "array"));
      case ANONYMOUS_HASH -> List.of(construct(expr, "HASH", "hash"));
      case ANONYMOUS_SUB ->
          List.of(new Constructed(at.hop("made as an anonymous sub"), "CODE", List.of()));
      case REFERENCE -> List.of(reference(expr));
      case ASSIGNMENT -> assignments.assign(expr, isList);
      case CALL, CODE_CALL, METHOD_CALL, DYNAMIC_METHOD_CALL -> calls.call(expr, isList);
      case INTERPOLATION -> List.of(compute(expr, ".", expr.kids()));
      case OPERATOR -> operator(expr, isList);
      case MATCH -> assignments.match(expr, isList);
      case BUILTIN -> new Builtins(this).call(expr, isList);
      case IF -> control.branch(expr, isList);
      case BLOCK -> control.block(expr, isList);
      case WHILE, FOREACH -> List.of(control.loop(expr));
      case RETURN -> control.leave(expr);
      case STATEMENT, SIGNATURE, OTHER ->
          some(made(Trail.Kind.UNCERTAIN, "given by code that Nacre could not read", null), isList);
    };
  }

  Made made(Trail.Kind kind, String words, @Nullable Value value) {
    return new Made(kind, at.hop(words), value);
  }

  /** As many values as the context takes. */
  static List<Source> some(Source source, boolean isList) {
    return List.of(isList ? new Several(List.of(source)) : source);
  }

  /** A list, or in scalar context its last value. */
  List<Source> last(List<Source> list, boolean isList) {
    if (isList) {
      return list;
    }
    return List.of(
        list.isEmpty()
            ? storage.undefined("the value of an empty list")
            : Lists.any(list.subList(list.size() - 1, list.size())));
  }

  private List<Source> commaList(Expr expr, boolean isList) {
    return isList
        ? list(expr.kids())
        : last(expr.kids().stream().map(this::scalar).toList(), false);
  }

  private List<Source> read(Expr expr, boolean isList) {
    if (expr.is(Expr.Kind.VARIABLE) && aliases.containsKey(expr.name())) {
      Source item = aliases.get(expr.name());
      return List.of(Lists.withoutHops(item) instanceof Stored ? aliased(item) : item);
    } else if (!expr.sigil().matches("[$@%]")) {
      expr.kids().forEach(this::scalar);
      return List.of(made(Trail.Kind.LITERAL, "the name " + at.text(expr), null));
    }
    Lvalue place = locate(expr);
    if (expr.sigil().equals("$")) {
      if (expr.has(Expr.Flag.LOCAL) || place instanceof Lvalue.Declared) {
        assignments.declare(expr, place);
      }
      return List.of(storage.read(place));
    } else if (isList) {
      return storage.items(place);
    }
    Long size = storage.size(place);
    String words = "the number of items in " + at.text(expr) + ", since that is in scalar context";
    return List.of(made(Trail.Kind.COMPUTED, words, size == null ? null : Values.number(size)));
  }

  /** The loop's body may have assigned to it. */
  private Source aliased(Source item) {
    Stored stored = (Stored) Lists.withoutHops(item);
    Source now = storage.read(new Lvalue.Known(stored.place(), stored.step()));
    return now instanceof Stored ? item : now;
  }

  Lvalue locate(Expr expr) {
    return switch (expr.kind()) {
      case VARIABLE -> {
        Source alias = aliases.get(expr.name());
        yield alias != null && Lists.withoutHops(alias) instanceof Stored stored
            ? new Lvalue.Known(stored.place(), stored.step())
            : storage.variable(expr);
      }
      case DEREFERENCE -> dereference(expr);
      case ELEMENT -> {
        Lvalue container = locate(expr.kid(0));
        Value key = Calls.likelyValue(scalar(expr.kid(1)));
        yield storage.element(container, expr.kid(0).sigil().equals("@"), key);
      }
      case ASSIGNMENT -> assignments.target(expr);
      default -> {
        if (expr.is(Expr.Kind.LIST) && expr.kids().size() == 1) {
          yield locate(expr.kid(0));
        }
        values(expr, false);
        yield storage.outside(Trail.Kind.UNCERTAIN, "read from " + at.text(expr));
      }
    };
  }

  private Lvalue dereference(Expr expr) {
    Expr inner = expr.kid(0);
    boolean isAlias = inner.is(Expr.Kind.VARIABLE) && aliases.containsKey(inner.name());
    if (isAlias || !(inner.sigil().equals("$") || inner.is(Expr.Kind.ASSIGNMENT))) {
      return storage.behind(scalar(inner), expr.sigil(), at.text(inner));
    }
    Lvalue holder = locate(inner);
    Source reference = storage.read(holder);
    if (Values.isUndef(reference.value())) {
      String type = expr.sigil().equals("@") ? "ARRAY" : "HASH";
      Trail.Hop hop = at.hop("made by perl, as " + at.text(inner) + " was used while undefined");
      storage.vivify(holder, new Constructed(hop, type, List.of()));
      return new Lvalue.Vivified(holder);
    }
    return Lists.withoutHops(reference) instanceof Constructed
        ? new Lvalue.Vivified(holder)
        : storage.behind(reference, expr.sigil(), at.text(inner));
  }

  /** The slots that a slice names. One without a key stands for any number. */
  List<Lvalue> slots(Expr slice) {
    Lvalue container = locate(slice.kid(0));
    return list(slice.kid(1).kids()).stream()
        .map(key -> storage.element(container, slice.kid(0).sigil().equals("@"), key.value()))
        .toList();
  }

  private List<Source> slice(Expr slice) {
    List<Source> items = new ArrayList<>();
    for (Lvalue slot : slots(slice)) {
      String key = ((Lvalue.Element) slot).key();
      if (key != null && slice.sigil().equals("%")) {
        items.add(made(Trail.Kind.COMPUTED, "taken from the keys of a slice", Values.string(key)));
      }
      items.add(key == null ? new Several(List.of(storage.read(slot))) : storage.read(slot));
    }
    return items;
  }

  private Source construct(Expr expr, String type, String noun) {
    List<Source> items = Lists.via(at.hop("put in a new " + noun), list(expr.kids()));
    Constructed made = new Constructed(at.hop("made as a new " + noun), type, items);
    constructed.add(made);
    return made;
  }

  private Source reference(Expr expr) {
    Expr target = expr.kid(0);
    Value value = null;
    if (target.sigil().matches("[@%]") && !target.is(Expr.Kind.SLICE)) {
      Lvalue place = locate(target);
      Referent all = place instanceof Lvalue.Known known ? known.place().value().target() : null;
      value = all == null ? null : Value.referenceTo(all);
    } else {
      scalar(target);
    }
    return made(Trail.Kind.LITERAL, "made as a reference to " + at.text(target), value);
  }

  private List<Source> operator(Expr expr, boolean isList) {
    return switch (expr.name()) {
      case "?:" -> control.branch(expr, isList);
      case "&&", "||", "//" -> control.logical(expr, isList);
      case "++", "--" -> List.of(assignments.increment(expr));
      case ".." -> range(expr, isList);
      case "x" ->
          expr.kid(0).is(Expr.Kind.LIST) && isList
              ? List.of(new Several(list(expr.kid(0).kids())))
              : List.of(compute(expr, "x", expr.kids()));
      default -> List.of(compute(expr, expr.name(), expr.kids()));
    };
  }

  private List<Source> range(Expr expr, boolean isList) {
    List<Source> ends = expr.kids().stream().map(this::scalar).toList();
    List<Named> operands = named(expr.kids(), ends);
    Long low = ends.size() == 2 ? Values.integer(ends.get(0).value()) : null;
    Long high = ends.size() == 2 ? Values.integer(ends.get(1).value()) : null;
    if (!isList || low == null || high == null || high - low > LONGEST_RANGE) {
      return some(computed(expr, null, operands), isList);
    }
    Trail.Hop hop = at.hop("counted by " + at.text(expr));
    return LongStream.rangeClosed(low, high)
        .<Source>mapToObj(each -> new Made(Trail.Kind.COMPUTED, hop, Values.number(each), operands))
        .toList();
  }

  /** An operator or a builtin whose operands are each one scalar. */
  Made compute(Expr expr, String operator, List<Expr> operands) {
    List<Source> values = operands.stream().map(this::scalar).toList();
    return computed(expr, Values.apply(operator, values), named(operands, values));
  }

  Made computed(Expr expr, @Nullable Value value, List<Named> operands) {
    return new Made(Trail.Kind.COMPUTED, at.hop("computed by " + at.text(expr)), value, operands);
  }

  /** The operands worth asking about. A computation within another gives its own. */
  List<Named> named(List<Expr> exprs, List<Source> values) {
    List<Named> found = new ArrayList<>();
    for (int index = 0; index < exprs.size(); index++) {
      Expr expr = exprs.get(index);
      Source source = values.get(index);
      boolean isComputed = expr.sigil().isEmpty() && source instanceof Made;
      if (isComputed && source instanceof Made made && made.kind() == Trail.Kind.COMPUTED) {
        found.addAll(made.operands());
      } else if (!isComputed || ((Made) source).kind() != Trail.Kind.LITERAL) {
        found.add(new Named(at.text(expr), source));
      }
    }
    return found;
  }

  /** The values of a list, which are also added to some operands. */
  List<Source> list(List<Expr> exprs, List<Named> operands) {
    List<Source> all = new ArrayList<>();
    for (Expr expr : exprs) {
      List<Source> values = values(expr, true);
      all.addAll(values);
      List<Source> ways = Lists.ways(values);
      if (ways.size() == 1 && !expr.sigil().matches("[@%]")) {
        operands.addAll(named(List.of(expr), ways));
      } else if (Lists.isCounted(values)) {
        for (int index = 0; index < values.size(); index++) {
          operands.add(new Named("item " + index + " of " + at.text(expr), values.get(index)));
        }
      }
    }
    return all;
  }
}
