package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * One call of one of the user's subs.
 *
 * @param frame the call's own, when the stack or the recording has it
 */
record Invocation(Term call, Parameters parameters, @Nullable Frame frame) {
  List<Expr> arguments() {
    return Nodes.arguments(call.expr());
  }

  boolean hasArrow() {
    return Nodes.isMethodCall(call.expr());
  }

  /** How many values were passed. */
  Optional<Integer> count() {
    if (frame != null && frame.argumentCount() >= 0) {
      return Optional.of(frame.argumentCount());
    }
    return Optional.of(arguments().size())
        .filter(size -> !call.expr().has(Flag.SHARES_ARGUMENTS) && singles() == size);
  }

  /** How many of the first arguments are each one value. An invocant always is. */
  private int singles() {
    int first = hasArrow() ? 1 : 0;
    return first + (int) arguments().stream().skip(first).takeWhile(Nodes::isSingle).count();
  }

  Optional<Value> value(int index) {
    return Stream.ofNullable(frame)
        .flatMap(known -> known.arguments().stream())
        .skip(index)
        .findFirst()
        .filter(value -> value.kind() != Value.Kind.UNAVAILABLE)
        .or(() -> argument(index).flatMap(term -> Values.direct(term)));
  }

  /** The expression that gave one argument, and no other. */
  Optional<Term> argument(int index) {
    List<Expr> written = arguments();
    boolean linesUp =
        index < singles()
            || (written.stream().noneMatch(Nodes::isAggregate)
                && count().orElse(written.size()) == written.size());
    return linesUp && index < written.size()
        ? Optional.of(call.with(written.get(index)))
        : Optional.empty();
  }

  /** The first array or hash that is spread over the arguments at or before an index. */
  Optional<Term> spread(int index) {
    return arguments().stream()
        .limit(index + 1L)
        .filter(each -> Nodes.isAggregate(each) && !each.name().equals("@_"))
        .findFirst()
        .map(call::with);
  }
}
