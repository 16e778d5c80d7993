package nacre.core.explain.cause;

import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.value.ValueText;
import nacre.protocol.data.Context;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** Arguments that do not line up with the parameters that take them. */
final class ArgumentRules implements Trace.Rules {
  private final Scene scene;

  ArgumentRules(Scene scene) {
    this.scene = scene;
  }

  @Override
  public Optional<Mistake> at(Hop hop, Suspect suspect) {
    Parameters parameters = scene.calls.parameters(hop.term().statement());
    return parameters
        .takenBy(hop.expr())
        .flatMap(
            taken ->
                takenTwice(parameters, taken)
                    .or(
                        () ->
                            scene
                                .calls
                                .invocation(hop.term())
                                .flatMap(call -> misaligned(call, taken, suspect))));
  }

  Optional<Mistake> misaligned(Invocation call, Parameters.Parameter taken, Suspect suspect) {
    return Scene.first(
        () -> new InvocantRules(scene).of(call, taken, suspect),
        () -> flattened(call, taken, suspect),
        () -> swapped(call, taken, suspect),
        () -> notWrapped(call, taken, suspect),
        () -> shiftedAlready(call, taken),
        () -> getterSets(call, taken),
        () -> notPassed(call, taken));
  }

  /** As in {@code my ($self) = @_; my $name = shift;}. */
  private static Optional<Mistake> takenTwice(Parameters parameters, Parameters.Parameter taken) {
    return parameters
        .at(taken.index())
        .filter(
            first ->
                first.variable().is(Kind.VARIABLE)
                    && taken.variable().is(Kind.VARIABLE)
                    && !first.variable().name().equals(taken.variable().name()))
        .filter(
            first ->
                first.taker().statement().around().size() == 1
                    && taken.taker().statement().around().size() == 1
                    && !Nodes.isAggregate(first.variable()))
        .flatMap(
            first ->
                taken
                    .taker()
                    .blame(
                        "%s gets the same argument as %s, because copying from `@_` removes nothing from it. Take them together: `my (%s, %s) = @_`.",
                        taken.variable(),
                        first.variable(),
                        first.variable().name(),
                        taken.variable().name()));
  }

  private static Optional<Mistake> flattened(
      Invocation call, Parameters.Parameter taken, Suspect suspect) {
    return call.spread(taken.index())
        .filter(whole -> suspect.use().isDereference() && !suspect.isReference())
        .filter(
            whole ->
                whole.expr().sigil().equals(suspect.use().sigil)
                    || !call.count().equals(Optional.of(call.parameters().count())))
        .flatMap(
            whole ->
                whole.blame(
                    "%s is flattened into the arguments, so %s gets one of its items and not the whole. Pass a reference: %s.",
                    whole, taken.variable(), Nodes.referenceTo(whole.expr())));
  }

  private static Optional<Mistake> swapped(
      Invocation call, Parameters.Parameter taken, Suspect suspect) {
    if (suspect.use() == Suspect.Use.DEFINED
        || !call.count().equals(Optional.of(call.parameters().count()))) {
      return Optional.empty();
    }
    int first = call.hasArrow() ? 1 : 0;
    String passed = call.argument(taken.index()).map(each -> nameOf(each.expr())).orElse("");
    return Nodes.only(
            call.parameters().all().stream()
                .filter(
                    other ->
                        other.index() >= first
                            && taken.index() >= first
                            && other.index() != taken.index())
                .filter(
                    other ->
                        call.value(other.index()).filter(suspect.use()::accepts).isPresent()
                            || call.argument(other.index())
                                .flatMap(each -> Nodes.referenceType(each.expr()))
                                .equals(Optional.of(suspect.use().name())))
                .filter(
                    other ->
                        Nodes.word(other.variable().name()).equals(passed)
                            || !isUsedAs(other, suspect.use())))
        .flatMap(
            other ->
                call.call()
                    .blame(
                        "The arguments are in the wrong order: %s takes %s %s, and %s %s.",
                        taken.taker().subName(),
                        taken.variable(),
                        Words.ordinal(taken.index() - first),
                        other.variable(),
                        Words.ordinal(other.index() - first)));
  }

  private static String nameOf(Expr argument) {
    return Nodes.word((argument.is(Kind.REFERENCE) ? argument.kid(0) : argument).name());
  }

  /**
   * Whether another parameter has its own need of such a value, or is handed on to code that may.
   */
  private static boolean isUsedAs(Parameters.Parameter other, Suspect.Use use) {
    return other
        .taker()
        .statement()
        .body()
        .all()
        .filter(
            node ->
                node.kids().stream()
                    .anyMatch(kid -> Nodes.same(kid, other.variable()) && !kid.has(Flag.DECLARED)))
        .anyMatch(
            node ->
                switch (use) {
                  case NUMBER ->
                      (node.is(Kind.OPERATOR) || node.is(Kind.ASSIGNMENT))
                          && !node.name().matches("\\.=?|eq|ne");
                  case OBJECT -> Nodes.isCall(node);
                  default -> node.is(Kind.DEREFERENCE, use.sigil) || Nodes.isCall(node);
                });
  }

  private static Optional<Mistake> notPassed(Invocation call, Parameters.Parameter taken) {
    int first = call.hasArrow() ? 1 : 0;
    if (call.count().filter(count -> count <= taken.index()).isEmpty()
        || taken.variable().has(Flag.OPTIONAL)
        || Nodes.isAggregate(taken.variable())) {
      return Optional.empty();
    } else if (call.parameters().at(0).isEmpty() && !call.hasArrow()) {
      return taken
          .taker()
          .blame("The arguments in `@_` are counted from 0, so the first is `$_[0]`.");
    }
    int given = call.count().orElse(0) - first;
    if (given + first < call.arguments().size()) {
      return call.arguments().stream()
          .skip(first)
          .filter(each -> !Nodes.isSingle(each))
          .findFirst()
          .flatMap(
              empty ->
                  call.call()
                      .blame(
                          "%s gave an empty list, so the arguments after it moved up, and none is left for %s.",
                          empty, taken.variable()));
    }
    return call.call()
        .blame(
            "The call passes %s, but %s takes %s as its %s.",
            given == 0 ? "no arguments" : "only " + ValueText.count(given, "argument"),
            taken.taker().subName(),
            taken.variable(),
            Words.ordinal(taken.index() - first));
  }

  private static Optional<Mistake> notWrapped(
      Invocation call, Parameters.Parameter taken, Suspect suspect) {
    boolean isHash = suspect.use() == Suspect.Use.HASH;
    boolean isOver =
        !call.parameters().isOpen()
            && taken.index() == call.parameters().count() - 1
            && call.count().orElse(0) > call.parameters().count();
    return isOver
            && suspect.isText()
            && (isHash || suspect.use() == Suspect.Use.ARRAY)
            && !taken.isInvocant()
        ? call.call()
            .blame(
                "This passes a list, but %s takes one reference to %s, and so gets only the first item. Put the list in `%s`.",
                taken.taker().subName(), suspect.use().noun, isHash ? "{ ... }" : "[ ... ]")
        : Optional.empty();
  }

  /** The invocant is taken a second time, which leaves the last parameter with nothing. */
  private static Optional<Mistake> shiftedAlready(Invocation call, Parameters.Parameter taken) {
    Parameters.Parameter second = call.parameters().at(1).orElse(null);
    if (second == null
        || !call.hasArrow()
        || call.count().orElse(Integer.MAX_VALUE) > taken.index()
        || call.parameters()
            .at(0)
            .filter(first -> first.taker().expr().is(Kind.BUILTIN))
            .isEmpty()) {
      return Optional.empty();
    }
    Term taker = second.taker();
    boolean isInvocant =
        second.isInvocant()
            || Nodes.word(second.variable().name())
                .equalsIgnoreCase(Nodes.word(taker.statement().packageName()))
            || (taker.expr().is(Kind.BUILTIN)
                && taker.parent().filter(by -> by.expr().is(Kind.DEREFERENCE)).isPresent());
    return isInvocant
        ? taker.blame(
            "`shift` has already removed the invocant from `@_`, so this takes the next argument for it. Take it once, and keep it in a variable.")
        : Optional.empty();
  }

  private Optional<Mistake> getterSets(Invocation call, Parameters.Parameter taken) {
    if (!call.hasArrow()
        || !call.count().equals(Optional.of(1))
        || taken.index() != 1
        || call.call().expr().context() == Context.VOID
        || taken.taker().subName().equals("`new`")) {
      return Optional.empty();
    }
    return scene
        .nodesBeside(taken.taker())
        .filter(
            each ->
                each.expr().is(Kind.ASSIGNMENT, "=")
                    && each.expr().kid(0).is(Kind.ELEMENT)
                    && Nodes.same(each.expr().kid(1), taken.variable()))
        .filter(
            each ->
                each.statement().around().size() == 1
                    && Nodes.identical(each.statement().expr().kid(0), each.expr()))
        .findFirst()
        .flatMap(
            store ->
                store.blame(
                    "This stores the argument even when there is none, so the call at %s, which only asks for the value, wipes it. Assign only when one was passed.",
                    call.call().statement()));
  }
}
