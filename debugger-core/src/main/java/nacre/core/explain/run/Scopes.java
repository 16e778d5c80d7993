package nacre.core.explain.run;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Nodes;
import nacre.protocol.data.CodeTree;
import nacre.protocol.data.Context;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** Two variables where one was meant, and one where two were. */
final class Scopes {
  static final Rules RULES =
      new Rules(
          List.of(
              Scopes::shadowed,
              Scopes::declaredAsChanged,
              Scopes::changedCopy,
              Scopes::counterShared,
              Scopes::loopVariableRestored,
              Scopes::nestedSub),
          List.of());

  private Scopes() {}

  private static Optional<Mistake> shadowed(Site site) {
    if (!site.isLexical() || !site.isDeclared() || !site.isAssigned()) {
      return Optional.empty();
    }
    Site outer = site.run.variables.visibleAt(site, site.name()).reduce((a, b) -> b).orElse(null);
    if (outer == null || Nodes.identical(outer.statement, site.statement)) {
      return Optional.empty();
    }
    Site assignment = site.user();
    boolean isParameter = assignment.nodes().anyMatch(each -> each.is(Kind.VARIABLE, "@_"));
    boolean isUnread =
        (site.reads().findAny().isEmpty() && assignment.isVoid())
            || (site.reads().findAny().isEmpty()
                && assignment.parent().is(Kind.STATEMENT)
                && site.run.callsOf(site.statement).stream()
                    .allMatch(call -> call.frame().context() == Context.VOID));
    boolean isOuterSetElsewhere =
        outer.mentions().stream()
            .anyMatch(
                use ->
                    !use.isDeclared() && (use.mayBeWritten() || Nodes.isCall(use.parent().node)));
    boolean isOuterBare = !outer.mayBeWritten() && !isOuterSetElsewhere;
    boolean buildsOnOuter =
        site.loop().isPresent()
            && !isOuterSetElsewhere
            && assignment.kid(1).nodes().anyMatch(outer.mentions()::contains)
            && outer.isAssigned()
            && Nodes.isConstant(outer.user().kid(1).node);
    boolean isAlone = assignment.kid(0).items().size() == 1;
    boolean isOuterADefault =
        !outer.isAssigned()
            || outer.user().kid(1).items().stream().allMatch(each -> Nodes.isConstant(each.node));
    if (!((isUnread && isAlone && isOuterADefault && (!isParameter || !isOuterSetElsewhere))
        || isOuterBare
        || buildsOnOuter)) {
      return Optional.empty();
    }
    int first = site.executions().get(0).step;
    return outer
        .reads()
        .filter(use -> !Nodes.identical(use.statement, site.statement))
        .filter(use -> use.executions().stream().anyMatch(run -> run.step > first))
        .findFirst()
        .flatMap(
            use ->
                site.mistake(
                    "`my` makes a new `%s` here, which hides the one of %s and is gone when its block ends, so %s never sees this value. Remove this `my`.",
                    site, outer.placeFrom(site), use.placeFrom(site)));
  }

  private static Optional<Mistake> declaredAsChanged(Site site) {
    Site outer = site.parent();
    boolean isChanged =
        outer.is(Kind.OPERATOR, "++", "--")
            || outer.is(Kind.ASSIGNMENT, "+=", "-=", "*=", ".=")
            || outer.is(Kind.BUILTIN, "push");
    return site.isLexical()
            && site.isDeclared()
            && site.index() == 0
            && isChanged
            && !site.isState()
            && (site.run.variables.visibleAt(site, site.name()).findAny().isPresent()
                || (site.loop().isPresent() && !outer.name().matches("\\.=|push")))
        ? site.mistake(
            "`my` makes a new, empty `%s` each time that this runs, so `%s` never builds on the earlier value. Declare it once, before, and remove this `my`.",
            site, outer.name())
        : Optional.empty();
  }

  private static Optional<Mistake> changedCopy(Site site) {
    if (!site.isLexical()
        || !site.isDeclared()
        || !site.isAssigned()
        || site.reads().findAny().isPresent()) {
      return Optional.empty();
    }
    Site source = site.user().kid(1).items().stream().findFirst().orElse(site);
    boolean isArgument = source.is(Kind.VARIABLE, "@_") || source.is(Kind.BUILTIN, "shift");
    boolean isCopy =
        isArgument
            || source.is(Kind.DEREFERENCE)
            || source.is(Kind.ELEMENT)
            || (source.is(Kind.VARIABLE) && !source.equals(site));
    List<Site> changes = site.mentions().stream().filter(use -> !use.isDeclared()).toList();
    boolean isResultWanted =
        site.run.callsOf(site.statement).stream()
            .anyMatch(call -> call.frame().context() != Context.VOID);
    if (!isCopy
        || changes.isEmpty()
        || isResultWanted
        || (isArgument && site.run.callsOf(site.statement).stream().noneMatch(Scopes::passesData))
        || changes.stream()
            .anyMatch(
                use ->
                    use.parent().is(Kind.DEREFERENCE)
                        || use.parent().parent().is(Kind.DEREFERENCE)
                        || use.parent().is(Kind.BUILTIN, "undef")
                        || use.node.has(Flag.CAPTURED)
                        || use.user().is(Kind.ASSIGNMENT, "||=", "//="))) {
      return Optional.empty();
    }
    return changes.stream()
        .filter(use -> !use.executions().isEmpty() && use.isUnconditional())
        .findFirst()
        .flatMap(
            use ->
                use.mistake(
                    "`%s` is a copy, made at %s, and nothing reads it after this change, so the original stays as it was. %s",
                    site,
                    site.placeFrom(use),
                    isArgument
                        ? "Return the new value, or pass a reference and change through that."
                        : "Change `" + source.perl() + "` itself."));
  }

  /** A constant or a computed value has no original that a sub could be meant to change. */
  private static boolean passesData(Call call) {
    return call.site().stream()
        .flatMap(site -> Nodes.arguments(site.node).stream())
        .anyMatch(argument -> !argument.sigil().isEmpty() || argument.is(Kind.REFERENCE));
  }

  /** A loop's counter, which a sub that the loop calls uses for a loop of its own. */
  private static Optional<Mistake> counterShared(Site site) {
    Site counter = site.kid(0).kid(0);
    if (!site.is(Kind.WHILE)
        || !site.kid(0).is(Kind.OPERATOR, "<", "<=")
        || !counter.isScalarVariable()) {
      return Optional.empty();
    }
    Set<Expr> called = Collections.newSetFromMap(new IdentityHashMap<>());
    site.deepNodes()
        .filter(each -> each.is(Kind.STATEMENT))
        .flatMap(each -> each.executions().stream())
        .flatMap(run -> run.calls.stream())
        .forEach(call -> called.add(call.first.statement.body()));
    return counter.mentions().stream()
        .filter(
            use ->
                use.isAssigned()
                    && use.user().is(Kind.ASSIGNMENT, "=")
                    && use.user().kid(1).is(Kind.NUMBER)
                    && !use.node.has(Flag.LOCAL))
        .filter(use -> !use.sharesSubWith(site) && called.contains(use.statement.body()))
        .filter(
            use ->
                counter.mentions().stream()
                    .anyMatch(
                        other ->
                            other.sharesSubWith(use) && other.parent().parent().is(Kind.WHILE)))
        .findFirst()
        .flatMap(
            use ->
                use.mistake(
                    "This is the same `%s` that counts the turns of the loop at %s, which calls this sub, so that loop loses its place. Declare it here with `my`.",
                    counter, site.placeFrom(use)));
  }

  private static Optional<Mistake> loopVariableRestored(Site site) {
    Site variable = site.kid(0);
    if (!site.is(Kind.FOREACH)
        || !variable.isLexical()
        || variable.isDeclared()
        || variable.mentions().stream()
            .anyMatch(use -> use.isModified() && !use.isDeclared() && !use.isInside(site))) {
      return Optional.empty();
    }
    return variable
        .reads()
        .filter(
            use ->
                use.line() > site.line()
                    && !use.isInside(site)
                    && !use.user().is(Kind.FOREACH)
                    && use.values().anyMatch(Values::isUndef))
        .findFirst()
        .flatMap(
            use ->
                site.mistake(
                    "`foreach` gives `%s` its old value back when the loop ends, so it is undefined at %s. Copy it to another variable inside the loop.",
                    variable, use.placeFrom(site)));
  }

  private static Optional<Mistake> nestedSub(Site site) {
    if (!site.node.has(Flag.CAPTURED) || site.statement.isInAnonymousSub()) {
      return Optional.empty();
    }
    CodeTree inner = site.statement.tree();
    int latest = site.executions().get(site.executions().size() - 1).step;
    return site.run
        .subs()
        .filter(
            sub ->
                sub.statement.file().equals(site.statement.file())
                    && sub.statement.tree().first() < inner.first()
                    && sub.statement.tree().last() > inner.last())
        .flatMap(sub -> site.run.bodyOf(sub.statement).stream().flatMap(Site::nodes))
        .filter(each -> each.isDeclared() && each.isLike(site) && each.line() <= inner.first())
        .filter(each -> each.executions().size() > 1 && each.executions().get(1).step < latest)
        .findFirst()
        .flatMap(
            outer ->
                site.mistake(
                    "A named sub inside another keeps the `%s` of the outer sub's first call, and never sees those that %s makes later. Make it anonymous, `my $inner = sub { … };`, or pass the value.",
                    site, outer.placeFrom(site)));
  }
}
