package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.code.Statement;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Value;

/** An invocant that is not passed, not taken, passed twice, or of the wrong kind. */
final class InvocantRules {
  private final Scene scene;

  InvocantRules(Scene scene) {
    this.scene = scene;
  }

  Optional<Mistake> of(Invocation call, Parameters.Parameter taken, Suspect suspect) {
    return Scene.first(
        () -> doubledInvocant(call, taken),
        () -> untakenInvocant(call, taken, suspect),
        () -> missingArrow(call, taken),
        () -> classForObject(call, taken, suspect),
        () -> objectForClass(call, taken, suspect));
  }

  private Optional<Mistake> doubledInvocant(Invocation call, Parameters.Parameter taken) {
    List<Expr> arguments = call.arguments();
    boolean isDoubled =
        call.hasArrow()
            && taken.index() > 0
            && arguments.size() > 1
            && (Nodes.same(arguments.get(0), arguments.get(1)) || isStillInArguments(call));
    return isDoubled
            && (call.parameters().isOpen() || call.count().orElse(0) > call.parameters().count())
        ? call.call()
            .blame(
                "The arrow already passes %s as the first argument, so it is passed twice, and every other argument moves along by one. %s",
                arguments.get(0),
                arguments.get(1).name().equals("@_")
                    ? "Take it off `@_` with `shift` first."
                    : "Leave it out of the parentheses.")
        : Optional.empty();
  }

  private Optional<Mistake> untakenInvocant(
      Invocation call, Parameters.Parameter taken, Suspect suspect) {
    Parameters.Parameter first = call.parameters().at(0).orElse(null);
    if (first == null || !call.hasArrow() || first.isInvocant() || usesAsInvocant(first)) {
      return Optional.empty();
    }
    boolean isOneOver =
        !call.parameters().isOpen()
            && call.count().filter(count -> count == call.parameters().count() + 1).isPresent();
    boolean nextFits =
        suspect.use() != Suspect.Use.DEFINED
            && call.value(taken.index() + 1).filter(suspect.use()::accepts).isPresent();
    if (!isOneOver && !Nodes.isAggregate(first.variable()) && !(taken.index() == 0 && nextFits)) {
      return Optional.empty();
    }
    Term taker = first.taker();
    Expr invocant = call.arguments().get(0);
    String sub = String.valueOf(taker.statement().tree().sub());
    boolean isClass =
        Nodes.isConstant(invocant)
            || call.value(0).filter(value -> value.target() == null).isPresent();
    String shift =
        taker.words(
            "the arrow at %s passes %s first, so that went into %s, and the other arguments moved along by one.",
            call.call().statement(), call.call().with(invocant), first.variable());
    return isClass && !Nodes.word(sub).equals("new")
        ? taker.blame(
            "%s is written as a function but called as a class method: %s Call it as `%s(...)`, or take `$class` first.",
            taker.subName(), shift, sub)
        : taker.blame(
            "%s does not take its invocant: %s Take `%s` first.",
            taker.subName(), shift, isClass ? "$class" : "$self");
  }

  /** Whatever its name, it is then meant to be the object or the class. */
  private boolean usesAsInvocant(Parameters.Parameter first) {
    String home = first.taker().statement().packageName();
    return scene
        .nodesBeside(first.taker())
        .map(Term::expr)
        .anyMatch(
            node ->
                (node.is(Kind.BUILTIN, "bless") && Nodes.same(node.kid(1), first.variable()))
                    || (node.is(Kind.METHOD_CALL)
                        && Nodes.same(node.kid(0), first.variable())
                        && scene.stashes.subs(home).containsKey(node.name())));
  }

  private Optional<Mistake> missingArrow(Invocation call, Parameters.Parameter taken) {
    Parameters.Parameter first = call.parameters().at(0).orElse(null);
    if (first == null
        || call.hasArrow()
        || call.call().expr().has(Flag.SHARES_ARGUMENTS)
        || !(first.isInvocant() || usesAsInvocant(first))) {
      return Optional.empty();
    }
    Statement callee = taken.taker().statement();
    String home = callee.packageName();
    boolean isShort = call.count().filter(count -> count < call.parameters().count()).isPresent();
    boolean lacksInvocant =
        call.value(0)
            .map(
                value ->
                    value.target() != null
                        ? value.target().className() == null && isShort
                        : value.kind() != Value.Kind.UNDEF
                            && !scene.methods.order(value.text()).contains(home))
            .orElse(
                call.arguments().isEmpty()
                    || (isShort
                        && !call.arguments().get(0).name().equals(first.variable().name())));
    if (!lacksInvocant) {
      return Optional.empty();
    }
    Term at = call.call();
    String got = call.arguments().isEmpty() ? "nothing" : at.words("%s", call.arguments().get(0));
    if (at.expr().is(Kind.CODE_CALL)) {
      List<Hop> way = scene.flow.ofReference(at.kid(0));
      Term made = way.get(way.size() - 1).term();
      if (made.expr().is(Kind.REFERENCE)
          && !Nodes.identical(made.statement().body(), at.statement().body())) {
        return made.blame(
            "%s is a reference to a method, which carries no object with it, so the call at %s gave %s %s. Wrap the call in a closure: `sub { $object->%s(@_) }`.",
            made, at.statement(), first.variable(), got, Nodes.word(made.expr().kid(0).name()));
      }
      return at.blame(
          "A call through a code reference passes no object, so %s got %s. Pass the object first, or call it as a method: `$object->$code(...)`.",
          first.variable(), got);
    }
    boolean wantsClass = first.isClass() || Nodes.word(at.expr().name()).equals("new");
    String invocant =
        wantsClass
            ? home
            : at.statement().packageName().equals(home) && at.statement().isInSub()
                ? "$self"
                : "$object";
    return at.blame(
        "%s calls a method as a function, so Perl passes no %s, and %s got %s. Use the arrow: `%s->%s(...)`.",
        at,
        wantsClass ? "class" : "object",
        first.variable(),
        got,
        invocant,
        Nodes.word(at.expr().name()));
  }

  private Optional<Mistake> classForObject(
      Invocation call, Parameters.Parameter taken, Suspect suspect) {
    if (!call.hasArrow()
        || taken.index() != 0
        || !suspect.isText()
        || !suspect.use().isDereference()) {
      return Optional.empty();
    }
    Term at = call.call();
    Expr invocant = call.arguments().get(0);
    if (taken.isClass() || Nodes.word(at.expr().name()).equals("new")) {
      return taken
          .taker()
          .blame(
              "The first argument of %s is the name of the class, and no object exists yet. Make one: `my $class = shift; my $self = bless {}, $class`.",
              taken.taker().subName());
    } else if (scene
        .calls
        .parameters(at.statement())
        .at(0)
        .filter(first -> first.isClass() && Nodes.same(first.variable(), invocant))
        .isPresent()) {
      return at.blame(
          "%s is the name of the class. Call this on the object: `$self->%s`.",
          invocant, at.expr().name());
    }
    return Nodes.isConstant(invocant)
        ? at.blame(
            "This calls %s on the class. Make an object with the constructor, and call it on that.",
            taken.taker().subName())
        : Optional.empty();
  }

  private static Optional<Mistake> objectForClass(
      Invocation call, Parameters.Parameter taken, Suspect suspect) {
    return call.hasArrow()
            && taken.index() == 0
            && suspect.use() == Suspect.Use.CLASS
            && suspect.isReference()
        ? call.call()
            .blame(
                "%s is called on an object, but takes the name of a class. Call it on the class, which `ref(%s)` gives.",
                taken.taker().subName(), call.call().perl(call.arguments().get(0)))
        : Optional.empty();
  }

  /** As in {@code $_[0]->SUPER::new(@_)}. */
  private boolean isStillInArguments(Invocation call) {
    Parameters callers = scene.calls.parameters(call.call().statement());
    return call.arguments().get(1).is(Kind.VARIABLE, "@_")
        && callers.all().stream().noneMatch(each -> each.taker().expr().is(Kind.BUILTIN))
        && callers
            .at(0)
            .filter(
                first ->
                    Nodes.same(first.variable(), call.arguments().get(0))
                        || Nodes.same(first.taker().expr(), call.arguments().get(0)))
            .isPresent();
  }
}
