package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.value.ValueText;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** A list that does not make the array or the pairs that were meant. */
final class PairRules {
  private final Scene scene;

  PairRules(Scene scene) {
    this.scene = scene;
  }

  Optional<Mistake> oddList(List<Term> nodes) {
    return nodes.stream()
        .flatMap(
            term -> {
              Expr node = term.expr();
              if (node.is(Kind.ANONYMOUS_HASH)) {
                return odd(term, term, node).stream();
              }
              boolean isHash =
                  node.is(Kind.ASSIGNMENT, "=")
                      && node.kid(0).is(Kind.LIST)
                      && node.kid(0).lastKid().sigil().equals("%");
              return isHash
                  ? odd(term, term.kid(1), node.kid(0).lastKid()).stream()
                  : Stream.empty();
            })
        .findFirst();
  }

  private Optional<Mistake> odd(Term whole, Term list, Expr hash) {
    List<Expr> items = list.expr().kids();
    if (items.stream().anyMatch(item -> item.is(Kind.VARIABLE, "@_")) && items.size() % 2 == 1) {
      return arguments(whole, hash);
    } else if (items.size() == 1) {
      return whole.expr().is(Kind.ASSIGNMENT)
          ? referenceForContents(whole, hash)
          : Optional.empty();
    }
    return Scene.first(
        () -> spreadValue(list),
        () ->
            items.size() % 2 == 1 && items.stream().allMatch(Nodes::isSingle)
                ? list.blame(
                    "The list has %s items, so a key or a value is missing.%s",
                    items.size(),
                    whole.expr().is(Kind.ANONYMOUS_HASH)
                            && items.stream().noneMatch(item -> item.has(Flag.BAREWORD))
                        ? " If an array was meant, use `[ ... ]`."
                        : "")
                : Optional.empty());
  }

  /** A value after {@code =>} that is not exactly one value. */
  private Optional<Mistake> spreadValue(Term list) {
    List<Expr> items = list.expr().kids();
    return Nodes.only(
            IntStream.range(1, items.size())
                .filter(
                    at ->
                        items.get(at - 1).is(Kind.STRING)
                            && (items.get(at - 1).has(Flag.BAREWORD) || at % 2 == 1)
                            && !items.get(at - 1).has(Flag.GROUPED))
                .mapToObj(list::kid)
                .filter(value -> !Nodes.isSingle(value.expr()) || value.expr().has(Flag.GROUPED))
                .filter(
                    value ->
                        !Nodes.isCall(value.expr())
                            || scene.calls.results(value).stream()
                                .anyMatch(
                                    result ->
                                        Nodes.items(result.expr()).size() != 1
                                            || !Nodes.isSingle(Nodes.items(result.expr()).get(0)))))
        .flatMap(
            value -> {
              if (Nodes.isAggregate(value.expr())) {
                return value.blame(
                    "%s is flattened into the list, which puts the pairs out of step. A value has to be a reference: %s.",
                    value, Nodes.referenceTo(value.expr()));
              } else if (value.expr().has(Flag.GROUPED)) {
                return value.blame(
                    "Parentheses inside a list are flattened into it, which puts the pairs out of step. Use `[ ... ]` or `{ ... }` for a nested structure.");
              }
              return value.blame(
                  "%s is in list context here, where it did not give exactly one value, and that puts the pairs out of step. Write `scalar(%s)` for one value, or `[ ... ]` around it for a list.",
                  value, value.perl());
            });
  }

  private Optional<Mistake> arguments(Term taker, Expr hash) {
    Invocation call = scene.calls.invocation(taker).orElse(null);
    if (call == null) {
      return Optional.empty();
    }
    int before =
        (int)
            call.parameters().all().stream()
                .filter(each -> !Nodes.isAggregate(each.variable()))
                .count();
    Parameters.Parameter rest = new Parameters.Parameter(before, taker, hash);
    if (call.hasArrow() && before == 0) {
      return taker.blame(
          "%s does not take its invocant, which the arrow at %s passes first, so that became a key. Take `$self` or `$class` before the pairs.",
          taker.subName(), call.call().statement());
    }
    return Scene.first(
        () ->
            call.hasArrow()
                    && before == 1
                    && call.parameters()
                        .at(0)
                        .filter(
                            first ->
                                first.taker().expr().is(Kind.VARIABLE)
                                    && !Nodes.identical(
                                        first.taker().statement(), taker.statement()))
                        .isPresent()
                ? taker.blame(
                    "`@_` still has the invocant in it, because copying removes nothing. Take both at once: `my ($self, %args) = @_`.")
                : Optional.empty(),
        () ->
            call.count()
                .filter(count -> count == before + 1)
                .flatMap(count -> call.argument(before))
                .filter(
                    last ->
                        last.expr().is(Kind.ANONYMOUS_HASH)
                            || call.value(before).filter(Suspect.Use.HASH::accepts).isPresent())
                .filter(
                    last -> !call.hasArrow() || !Nodes.same(last.expr(), call.arguments().get(0)))
                .flatMap(
                    last ->
                        last.blame(
                            "This passes one reference to a hash, but %s takes a list of keys and values at %s. Pass the pairs themselves, or have it take the reference.",
                            taker.subName(), taker.statement())),
        () ->
            new ArgumentRules(scene)
                .misaligned(call, rest, new Suspect(taker, Suspect.Use.DEFINED, null))
                .filter(found -> call.count().orElse(0) >= before),
        () ->
            spreadValue(
                call.call()
                    .with(
                        Expr.of(
                            Kind.LIST,
                            "",
                            call.arguments().stream().skip(before).toArray(Expr[]::new)))),
        () ->
            call.count()
                .filter(count -> (count - before) % 2 == 1)
                .flatMap(
                    count ->
                        call.call()
                            .blame(
                                "%s takes pairs of a name and a value at %s, but this passes %s for them.",
                                taker.subName(),
                                taker.statement(),
                                ValueText.count(count - before, "value"))));
  }

  /** An assignment of one reference to a whole array or hash. */
  Optional<Mistake> referenceForContents(Term assignment, Expr whole) {
    Expr list = assignment.expr().kid(1);
    Term value = assignment.with(list.kid(0));
    boolean isHash = whole.sigil().equals("%");
    String result = isHash ? "one key and no value" : "one element";
    if (list.kids().size() != 1) {
      return Optional.empty();
    } else if (value.expr().is(isHash ? Kind.ANONYMOUS_HASH : Kind.ANONYMOUS_ARRAY)
        || value.expr().is(Kind.ANONYMOUS_ARRAY)) {
      return value.blame(
          "%s make a reference, which is a single value, so %s gets %s. Use parentheses for its contents.",
          value.expr().is(Kind.ANONYMOUS_HASH) ? "Braces" : "Square brackets", whole, result);
    } else if (value.expr().is(Kind.VARIABLE, "@_") || value.expr().is(Kind.BUILTIN, "shift")) {
      return scene
          .calls
          .invocation(assignment)
          .filter(call -> call.arguments().stream().noneMatch(Nodes::isAggregate))
          .flatMap(
              call ->
                  value.blame(
                      "The call at %s passes a reference, which is a single value, so %s gets %s. Take it as a scalar, and dereference that.",
                      call.call().statement(), whole, result))
          .or(
              () ->
                  value.expr().is(Kind.BUILTIN)
                      ? value.blame(
                          "`shift` takes one argument, so %s gets %s. Assign `@_` to take them all.",
                          whole, result)
                      : Optional.empty());
    }
    boolean isReference =
        Nodes.isCall(value.expr())
            ? !isHash
                || scene.calls.results(value).stream()
                    .anyMatch(
                        each ->
                            Nodes.items(each.expr()).size() == 1
                                && Nodes.isSingle(Nodes.items(each.expr()).get(0))
                                && !Nodes.isConstant(Nodes.items(each.expr()).get(0))
                                && !Nodes.items(each.expr()).get(0).is(Kind.BUILTIN, "undef"))
            : Nodes.isSingle(value.expr())
                && (!isHash
                    || scene.values.of(value).filter(found -> found.target() != null).isPresent());
    return isReference
        ? value.blame(
            "%s gives a reference, which is a single value, so %s gets %s. Dereference it: %s.",
            value, whole, result, Expr.of(Kind.DEREFERENCE, whole.sigil(), value.expr()))
        : Optional.empty();
  }
}
