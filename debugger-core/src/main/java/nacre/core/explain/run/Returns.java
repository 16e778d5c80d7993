package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Nodes;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** Subs whose caller uses a value that they did not mean to return. */
final class Returns {
  static final Rules RULES =
      new Rules(List.of(Returns::tiedCopy), List.of(Returns::noReturn, Returns::conditionReturned));

  private Returns() {}

  /** The call's node, if its value is kept in a variable that is then used, or is used at once. */
  private static Optional<Site> used(Call call) {
    return call.site()
        .filter(
            site ->
                site.isShown()
                    || site.isCalculated()
                    || (site.user().is(Kind.ASSIGNMENT)
                        && site.user().kid(0).items().stream()
                            .flatMap(Site::reads)
                            .anyMatch(use -> !use.isTested())));
  }

  private static Optional<Mistake> noReturn(Call call) {
    Site site = used(call).orElse(null);
    Expr body = call.first.statement.body();
    Site end = call.first.run.site(body.lastKid().lastKid()).orElse(null);
    if (site == null
        || end == null
        || call.last == null
        || (call.returned == null && !Nodes.isLoop(end.node))) {
      return Optional.empty();
    }
    boolean hasReturned = call.last.root.nodes().anyMatch(each -> each.is(Kind.RETURN));
    if (Nodes.isLoop(end.node) && call.nodes().noneMatch(each -> each.is(Kind.RETURN))) {
      return end.mistake(
          "`%s` ends with this loop and has no `return`, so %s gets no useful value from it. Return the result after the loop.",
          call.name(), site.placeFrom(end));
    }
    Site last = call.last.root.kid(0);
    if (!hasReturned && last.isPrint()) {
      return last.mistake(
          "`%s` has no `return` here, so %s gets the result of this `%s`, which is 1. Return the value that the caller needs.",
          call.name(), site.placeFrom(last), last.name());
    }
    boolean wantsData =
        site.user().isListAssignment()
            || site.user().kid(0).reads().anyMatch(use -> use.parent().is(Kind.DEREFERENCE));
    boolean isCount = last.is(Kind.BUILTIN, "push", "unshift") && wantsData;
    boolean isChanged =
        ((last.is(Kind.MATCH, "s", "tr") && !last.node.has(Flag.COPIES))
                || last.is(Kind.BUILTIN, "chomp"))
            && last.kid(0).isLexical()
            && !last.kid(0).node.has(Flag.CAPTURED)
            && !last.name().equals("tr")
            && !Names.isCount(call.name());
    return !hasReturned && (isCount || isChanged)
        ? last.mistake(
            "`%s` ends with this statement, whose value is a count, and that is what %s gets. Add `return %s;`.",
            call.name(), site.placeFrom(last), last.kid(0))
        : Optional.empty();
  }

  private static Optional<Mistake> conditionReturned(Call call) {
    Site end = call.last == null ? null : call.last.root.kid(0);
    if (end == null
        || !end.is(Kind.IF)
        || end.kids().size() != 2
        || !Nodes.identical(end.statement.expr(), end.statement.body().lastKid())) {
      return Optional.empty();
    }
    return used(call)
        .filter(site -> site.user().isListAssignment() && site.user().kid(0).kid(0).isArray())
        .filter(site -> end.kid(1).is(Kind.BLOCK) && call.result().isPresent())
        .flatMap(
            site ->
                end.mistake(
                    "When this branch is not taken, `%s` returns the value of the condition, so `%s` at %s gets one element, %s, and not an empty list. End the sub with `return;`.",
                    call.name(),
                    site.user().kid(0).kid(0),
                    site.placeFrom(end),
                    call.result().orElseThrow()));
  }

  private static Optional<Mistake> tiedCopy(Site site) {
    Site variable = site.kid(0);
    if (!site.is(Kind.BUILTIN, "tie")
        || !variable.isLexical()
        || variable.node.has(Flag.CAPTURED)) {
      return Optional.empty();
    }
    return Nodes.only(
            variable.mentions().stream().filter(use -> !use.isDeclared() && !use.equals(variable)))
        .filter(use -> use.parent().is(Kind.RETURN) || use.parent().is(Kind.STATEMENT))
        .filter(use -> !use.executions().isEmpty())
        .flatMap(
            use ->
                use.mistake(
                    "Returning `%s` fetches its value once, and the caller gets a plain copy: the tie belongs to the variable, and ends with it. Return a reference, `\\%1$s`, or tie the caller's variable.",
                    variable));
  }
}
