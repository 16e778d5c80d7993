package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/** Reads terms. One in a call that is over is read through the arguments of that call. */
final class Values {
  private final Calls calls;
  private final Variables variables;

  Values(Calls calls, Variables variables) {
    this.calls = calls;
    this.variables = variables;
  }

  static Optional<Value> direct(Term term) {
    View view = term.view();
    if (Nodes.isConstant(term.expr())) {
      Value.Kind kind = term.expr().is(Kind.NUMBER) ? Value.Kind.NUMBER : Value.Kind.STRING;
      return Optional.of(new Value(kind, term.expr().name(), 0, Set.of(), null));
    }
    return view == null ? Optional.empty() : view.reader().read(term.expr());
  }

  Optional<Value> of(Term term) {
    return direct(readable(term));
  }

  /** The text of a string or number, or the size of an array. */
  Optional<String> text(Term term) {
    Term readable = readable(term);
    View view = readable.view();
    return view == null ? direct(readable).map(Value::text) : view.reader().key(readable.expr());
  }

  Optional<Long> integer(Term term) {
    return text(term).filter(text -> text.matches("-?\\d{1,15}")).map(Long::valueOf);
  }

  Optional<Referent> container(Term term) {
    return of(term)
        .filter(value -> value.kind() == Value.Kind.AGGREGATE)
        .map(Value::target)
        .filter(target -> target.tiedTo() == null);
  }

  /** All the entries of an array or hash. */
  Optional<List<Slot>> slots(Term container) {
    View view = readable(container).view();
    return view == null ? Optional.empty() : container(container).flatMap(view.reader()::slots);
  }

  /** Whether an element is known not to exist. */
  boolean isMissing(Term element) {
    if (element.expr().kid(0).sigil().equals("@")) {
      return container(element.kid(0))
          .flatMap(
              array ->
                  integer(element.kid(1))
                      .filter(index -> index >= array.size() || -index > array.size()))
          .isPresent();
    }
    return text(element.kid(1))
        .flatMap(
            key ->
                slots(element.kid(0))
                    .filter(slots -> slots.stream().noneMatch(slot -> slot.name().equals(key))))
        .isPresent();
  }

  private Term readable(Term term) {
    Term call = term.call();
    return term.view() != null || call == null ? term : readable(call.with(inCaller(term)));
  }

  private static Optional<Expr> passed(Invocation call, int index) {
    return call.argument(index)
        .map(Term::expr)
        .or(
            () ->
                call.count()
                    .filter(count -> count <= index)
                    .map(count -> Expr.of(Kind.BUILTIN, "undef")));
  }

  private Expr inCaller(Term term) {
    Expr node = term.expr();
    Expr taker =
        node.is(Kind.VARIABLE)
            ? Nodes.only(variables.writes(term).stream())
                .map(
                    write ->
                        write.by().kid(0).is(Kind.VARIABLE) && write.isAssignment()
                            ? write.by().kid(1)
                            : write.target().expr())
                .orElse(node)
            : node;
    Optional<Expr> argument =
        calls
            .invocation(term)
            .flatMap(
                call ->
                    call.parameters()
                        .takenBy(taker)
                        .filter(each -> !Nodes.isAggregate(each.variable()))
                        .flatMap(each -> passed(call, each.index())));
    if (argument.isPresent()) {
      return argument.get();
    } else if (node.is(Kind.VARIABLE)) {
      return node.has(Flag.CAPTURED) || node.name().contains("::") ? node : Expr.of(Kind.OTHER, "");
    }
    return Expr.of(
        node.kind(),
        node.name(),
        node.kids().stream().map(kid -> inCaller(term.with(kid))).toArray(Expr[]::new));
  }
}
