package nacre.core.code;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Contents;
import nacre.protocol.data.Context;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;
import nacre.protocol.data.Variable;

/**
 * Reads the value of an expression in a frame, at a stop or a recorded step, and runs nothing. It
 * has no answer for what would run code or die, nor for what the state lacks.
 */
public final class ExprReader {
  public static final Value UNDEF = new Value(Value.Kind.UNDEF, "", 0, Set.of(), null);

  private static final int MOST_KEYS = 2000;
  private static final int TEXT_LENGTH = 200;

  private final ProgramState state;
  private final int frame;

  public ExprReader(ProgramState state, int frame) {
    this.state = state;
    this.frame = frame;
  }

  /** A whole array or hash is an {@code AGGREGATE}. An element that does not exist is undef. */
  public Optional<Value> read(Expr expr) {
    try {
      return value(expr)
          .filter(
              value -> value.kind() != Value.Kind.UNAVAILABLE && value.kind() != Value.Kind.TIED);
    } catch (DebugException gone) {
      return Optional.empty();
    }
  }

  /** The same in scalar context, where an array gives its size. */
  public Optional<Value> scalar(Expr expr) {
    return read(expr)
        .flatMap(
            value ->
                value.kind() == Value.Kind.AGGREGATE
                    ? container(expr).map(all -> number(all.size()))
                    : Optional.of(value));
  }

  /** The array or hash that an expression such as {@code @list} or {@code %$self} is, if untied. */
  public Optional<Referent> container(Expr expr) {
    return read(expr)
        .filter(value -> value.kind() == Value.Kind.AGGREGATE)
        .map(Value::target)
        .filter(target -> target.tiedTo() == null);
  }

  /** The entries of a hash or the elements of an array; none unless all of them are known. */
  public Optional<List<Slot>> slots(Referent container) {
    Contents contents = state.slots(container.id(), 0, MOST_KEYS, TEXT_LENGTH);
    List<Slot> slots =
        contents.slots().stream()
            .filter(slot -> slot.role() == Slot.Role.KEY || slot.role() == Slot.Role.INDEX)
            .toList();
    boolean isWhole =
        slots.size() == container.size()
            && slots.stream().noneMatch(slot -> slot.value().kind() == Value.Kind.UNAVAILABLE);
    return isWhole ? Optional.of(slots) : Optional.empty();
  }

  /** The variable that a node names. Of several lexicals with its name, that is the innermost. */
  public Optional<Variable> variable(Expr expr) {
    String name = expr.name();
    int colons = name.lastIndexOf("::");
    if (expr.slot() > 0) {
      return named(state.lexicals(frame).stream(), name);
    } else if (colons > 0) {
      return inPackage(name.substring(1, colons), expr.sigil() + name.substring(colons + 2));
    }
    return named(state.specials(frame).stream(), name).or(() -> inPackage("main", name));
  }

  private Optional<Variable> inPackage(String packageName, String name) {
    return named(
        state.symbols(packageName).stream().flatMap(symbol -> symbol.variables().stream()), name);
  }

  private static Optional<Variable> named(Stream<Variable> variables, String name) {
    return variables.filter(variable -> variable.name().equals(name)).findFirst();
  }

  private Optional<Value> value(Expr expr) {
    return switch (expr.kind()) {
      case NUMBER -> Optional.of(plain(Value.Kind.NUMBER, expr.name()));
      case STRING -> Optional.of(plain(Value.Kind.STRING, expr.name()));
      case VARIABLE -> variableValue(expr);
      case DEREFERENCE -> read(expr.kid(0)).flatMap(reference -> behind(reference, expr.name()));
      case ELEMENT -> element(expr);
      case REFERENCE -> container(expr.kid(0)).map(Value::referenceTo);
      case LIST ->
          expr.kids().size() == 1 || expr.context() == Context.SCALAR
              ? read(expr.lastKid())
              : Optional.empty();
      case OPERATOR -> arithmetic(expr);
      case BUILTIN -> builtin(expr);
      default -> Optional.empty();
    };
  }

  /** A symbol table lists no scalar that is undef. */
  private Optional<Value> variableValue(Expr expr) {
    if (expr.has(Expr.Flag.DECLARED) && expr.slot() > 0) {
      return Optional.empty();
    }
    int colons = expr.name().lastIndexOf("::");
    return variable(expr)
        .map(Variable::value)
        .or(
            () ->
                Optional.of(UNDEF)
                    .filter(undef -> colons > 0 && expr.sigil().equals("$"))
                    .filter(undef -> inPackage(expr.name().substring(1, colons), "$…").isEmpty()));
  }

  private Optional<Value> behind(Value reference, String sigil) {
    Referent target = reference.target();
    if (target == null || reference.kind() != Value.Kind.REFERENCE) {
      return Optional.empty();
    } else if (sigil.equals("$")) {
      return state.slots(target.id(), 0, 1, TEXT_LENGTH).slots().stream()
          .filter(slot -> slot.role() == Slot.Role.TARGET)
          .map(Slot::value)
          .findFirst();
    }
    boolean fits = target.type().equals(sigil.equals("@") ? "ARRAY" : "HASH");
    return fits && sigil.matches("[@%]")
        ? Optional.of(new Value(Value.Kind.AGGREGATE, "", 0, Set.of(), target))
        : Optional.empty();
  }

  private Optional<Value> element(Expr element) {
    Referent container = container(element.kid(0)).orElse(null);
    if (container == null) {
      return Optional.empty();
    } else if (container.size() == 0) {
      return Optional.of(UNDEF);
    } else if (container.type().equals("HASH")) {
      return key(element.kid(1))
          .flatMap(
              key ->
                  state.slots(container.id(), 0, MOST_KEYS, TEXT_LENGTH).slots().stream()
                      .filter(slot -> slot.role() == Slot.Role.KEY && slot.name().equals(key))
                      .map(Slot::value)
                      .findFirst()
                      .or(() -> slots(container).map(all -> UNDEF)));
    }
    return integer(element.kid(1))
        .map(index -> index < 0 ? index + container.size() : index)
        .flatMap(
            index ->
                index < 0 || index >= container.size()
                    ? Optional.of(UNDEF)
                    : state.slots(container.id(), index, 1, TEXT_LENGTH).slots().stream()
                        .map(Slot::value)
                        .map(value -> value.kind() == Value.Kind.EMPTY_SLOT ? UNDEF : value)
                        .findFirst());
  }

  /** The text of a string or a number. */
  public Optional<String> key(Expr expr) {
    return scalar(expr)
        .filter(value -> value.kind() == Value.Kind.STRING || value.kind() == Value.Kind.NUMBER)
        .filter(value -> !value.isTruncated())
        .map(Value::text);
  }

  public Optional<Long> integer(Expr expr) {
    return key(expr).filter(text -> text.matches("-?\\d{1,15}")).map(Long::valueOf);
  }

  private Optional<Value> arithmetic(Expr expr) {
    if (expr.kids().size() != 2 || !expr.name().matches("[-+]")) {
      return Optional.empty();
    }
    int sign = expr.name().equals("+") ? 1 : -1;
    return integer(expr.kid(0))
        .flatMap(left -> integer(expr.kid(1)).map(right -> number(left + sign * right)));
  }

  private Optional<Value> builtin(Expr expr) {
    return switch (expr.name()) {
      case "undef" -> Optional.of(UNDEF);
      case "scalar" -> scalar(expr.kid(0));
      case "$#" -> container(expr.kid(0)).map(array -> number(array.size() - 1));
      default -> Optional.empty();
    };
  }

  private static Value number(long number) {
    return plain(Value.Kind.NUMBER, Long.toString(number));
  }

  private static Value plain(Value.Kind kind, String text) {
    return new Value(kind, text, 0, Set.of(), null);
  }
}
