package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Nodes;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Value;

/** Loops that turn too often or too seldom, or forget what the turn before did. */
final class Loops {
  static final Rules RULES =
      new Rules(
          List.of(
              Loops::pastTheEnd,
              Loops::elementAsIndex,
              Loops::fallingRange,
              Loops::shrinkingArray,
              Loops::resetEachTurn,
              Loops::overwrittenEachTurn,
              Loops::alwaysReturns,
              Loops::stopsAtZero,
              Loops::staleCapture),
          List.of());

  private Loops() {}

  private static Optional<Mistake> pastTheEnd(Site site) {
    Site array = site.kid(0);
    if (!site.is(Kind.ELEMENT)
        || !array.isArray()
        || site.mayBeWritten()
        || site.isTested()
        || !site.isUnconditional()) {
      return Optional.empty();
    } else if (isSizeOf(site.kid(1), array)) {
      return site.mistake(
          "The size of `%s` is one more than its last index, so this element does not exist. The last one has the index `-1`.",
          array);
    }
    Site loop = site.loop().orElse(null);
    if (loop == null || !site.kid(1).isScalarVariable()) {
      return Optional.empty();
    }
    Site bound = loop.is(Kind.FOREACH) ? loop.kid(1).kid(0) : loop.kid(0);
    Site counter = loop.is(Kind.FOREACH) ? loop.kid(0) : bound.kid(0);
    boolean reachesSize =
        site.executions().stream()
            .anyMatch(
                run ->
                    run.before(array)
                        .flatMap(
                            all ->
                                run.before(site.kid(1))
                                    .filter(
                                        index ->
                                            Values.size(all) > 0
                                                && index
                                                    .text()
                                                    .equals(Long.toString(Values.size(all)))))
                        .isPresent());
    boolean isBySize =
        isSizeOf(bound.kid(1), array)
            || bound.kid(1).mentions().stream()
                .anyMatch(each -> each.isAssigned() && isSizeOf(each.user().kid(1), array));
    return bound.is(Kind.OPERATOR, "..", "<=")
            && counter.isLike(site.kid(1))
            && isBySize
            && reachesSize
        ? loop.mistake(
            "This loop goes up to the size of `%s`, which is one more than its last index, so %s reads past the end. Indexes start at 0: stop at `%s`.",
            array,
            site.placeFrom(loop),
            site.statement.text(Expr.of(Kind.BUILTIN, "$#", array.node)))
        : Optional.empty();
  }

  private static boolean isSizeOf(Site size, Site array) {
    return size.isLike(array) || (size.is(Kind.BUILTIN, "scalar") && size.kid(0).isLike(array));
  }

  private static Optional<Mistake> elementAsIndex(Site site) {
    if (!site.is(Kind.ELEMENT) || !site.kid(0).isArray() || !site.isUnconditional()) {
      return Optional.empty();
    }
    boolean isOwnElement =
        site.loop()
            .filter(
                loop -> loop.kid(0).isLike(site.kid(1)) && loop.kid(1).kid(0).isLike(site.kid(0)))
            .isPresent();
    return site.kid(1)
        .values()
        .filter(Values::isWord)
        .findFirst()
        .or(
            () ->
                site.kid(1)
                    .values()
                    .filter(index -> isOwnElement && site.values().anyMatch(Values::isUndef))
                    .findFirst())
        .flatMap(
            index ->
                isOwnElement
                    ? site.mistake(
                        "`%s` is already the element, %s, and not its index. Use it by itself.",
                        site.kid(1), index)
                    : site.mistake(
                        "An array's index is a number, and %s counts as 0. To look things up by name, use a hash.",
                        index));
  }

  private static Optional<Mistake> fallingRange(Site site) {
    boolean isFalling =
        site.is(Kind.OPERATOR, "..")
            && site.user().is(Kind.FOREACH)
            && site.kid(1).is(Kind.NUMBER, "0", "1")
            && (site.kid(0).is(Kind.NUMBER)
                || site.kid(0).is(Kind.BUILTIN, "$#")
                || site.kid(0).isScalarVariable());
    return isFalling
            && site.kid(0)
                .values()
                .anyMatch(from -> Values.isNumber(from) && Values.number(from) > 1)
        ? site.mistake(
            "A range only counts upwards, so `%s` is empty and the loop never runs. Write `reverse %s .. %s`.",
            site, site.kid(1), site.kid(0))
        : Optional.empty();
  }

  private static Optional<Mistake> shrinkingArray(Site site) {
    if (!site.is(Kind.BUILTIN, "splice", "shift")
        || !site.isUnconditional()
        || site.kids().size() > 3) {
      return Optional.empty();
    }
    return site.loop()
        .filter(loop -> loop.is(Kind.FOREACH) && loop.kid(1).kids().size() == 1)
        .filter(
            loop ->
                loop.kid(1).kid(0).isLike(site.kid(0))
                    || (loop.kid(1).kid(0).kid(1).is(Kind.BUILTIN, "$#")
                        && loop.kid(1).kid(0).kid(1).kid(0).isLike(site.kid(0))))
        .filter(
            loop ->
                loop.deepNodes()
                    .noneMatch(each -> each.is(Kind.BUILTIN, "last") || each.is(Kind.RETURN)))
        .flatMap(
            loop ->
                site.mistake(
                    "This takes elements out of `%s` while the loop of %s is going through it, so the loop skips those that move up. Build a new list with `grep`, or use `while`.",
                    site.kid(0), loop.placeFrom(site)));
  }

  /** A total, a list or a table of what was seen, which starts afresh before its one change. */
  private static Optional<Mistake> resetEachTurn(Site site) {
    boolean isStart =
        site.isAssigned()
            ? site.user().is(Kind.ASSIGNMENT, "=") && isBlank(site.user().kid(1))
            : site.isDeclared() && site.parent().is(Kind.STATEMENT);
    Site loop =
        site.is(Kind.VARIABLE) && isStart && site.executions().size() > 1
            ? site.loop().orElse(null)
            : null;
    if (loop == null
        || !Nodes.identical(
            site.statement.around().get(site.statement.around().size() - 1), loop.node.lastKid())) {
      return Optional.empty();
    }
    Site change =
        Nodes.only(
                site.mentions().stream()
                    .filter(use -> !use.equals(site) && use.isInside(loop) && use.mayBeWritten()))
            .orElse(null);
    if (change == null
        || !change.loop().equals(Optional.of(loop))
        || !change.sharesSubWith(site)
        || change.line() < site.line()
        || change
            .ancestors()
            .anyMatch(
                each ->
                    Nodes.isLoop(each.node)
                        || each.is(Kind.BUILTIN, "map", "grep")
                        || each.is(Kind.MATCH))
        || change.statement.around().stream().anyMatch(each -> each.is(Kind.BUILTIN))) {
      return Optional.empty();
    }
    Site by = change.parent().is(Kind.ELEMENT) ? change.parent().parent() : change.parent();
    boolean isEveryTurn =
        change.isUnconditional()
            && change.statement.around().size() == site.statement.around().size();
    boolean isUsedAfter = site.reads().anyMatch(use -> !use.isInside(loop));
    boolean accumulates =
        by.is(Kind.ASSIGNMENT, "+=", ".=")
            || by.is(Kind.OPERATOR, "++")
            || (by.is(Kind.BUILTIN, "push")
                && by.kids().size() == 2
                && Nodes.isSingle(by.kid(1).node));
    return accumulates && !site.isState() && (isEveryTurn || isUsedAfter)
        ? site.mistake(
            "`%s` starts afresh at each turn of the loop, so %s never builds on the turn before. Move this line above the loop.",
            site, change.placeFrom(site))
        : Optional.empty();
  }

  private static boolean isBlank(Site value) {
    return value.is(Kind.LIST)
        ? value.kids().isEmpty()
        : Nodes.isConstant(value.node) && value.name().matches("0?");
  }

  private static Optional<Mistake> overwrittenEachTurn(Site site) {
    Site loop =
        site.is(Kind.VARIABLE)
                && site.isAssigned()
                && !site.isDeclared()
                && site.user().is(Kind.ASSIGNMENT, "=")
                && site.isUnconditional()
                && site.executions().size() > 1
            ? site.loop().orElse(null)
            : null;
    if (loop == null
        || !loop.is(Kind.FOREACH)
        || !Nodes.identical(
            site.statement.around().get(site.statement.around().size() - 1), loop.node.lastKid())) {
      return Optional.empty();
    }
    boolean isCollection = site.isAggregate() || site.word().matches("(?i).*(sum|total).*");
    return isCollection
            && site.mentions().stream().filter(use -> use.isInside(loop)).count() == 1
            && site.reads().anyMatch(use -> use.line() > site.line())
            && loop.deepNodes()
                .noneMatch(
                    each ->
                        each.is(Kind.BUILTIN, "last")
                            || (Nodes.isCall(each.node)
                                && site.reads().anyMatch(use -> !use.sharesSubWith(site))))
        ? site.mistake(
            "Each turn of the loop replaces all of `%s`, so only the last is left. To add to it, use %s.",
            site,
            site.isArray()
                ? "`push`"
                : site.isAggregate() ? "`$" + site.word() + "{…} = …`" : "`+=`")
        : Optional.empty();
  }

  private static Optional<Mistake> alwaysReturns(Site site) {
    Expr choice = site.node.lastKid().lastKid().lastKid();
    boolean returnsEitherWay =
        site.is(Kind.FOREACH)
            && site.node.lastKid().kids().size() == 1
            && choice.is(Kind.IF)
            && choice.kids().size() == 3
            && choice.kidsFrom(1).stream()
                .allMatch(branch -> branch.lastKid().lastKid().is(Kind.RETURN));
    return returnsEitherWay
        ? site.run
            .site(choice.kid(2).lastKid())
            .flatMap(
                otherwise ->
                    otherwise.mistake(
                        "Both branches return, so the loop of %s never gets past its first item. Move this `return` to after the loop.",
                        site.placeFrom(otherwise)))
        : Optional.empty();
  }

  private static Optional<Mistake> stopsAtZero(Site site) {
    Site take = site.kid(0).kid(1);
    if (!site.is(Kind.WHILE, "while")
        || !site.kid(0).isScalarAssignment()
        || !take.is(Kind.BUILTIN, "shift", "pop")) {
      return Optional.empty();
    }
    return site.executions().stream()
            .flatMap(run -> run.slots(take.kid(0)).stream())
            .anyMatch(
                slots ->
                    slots.stream().allMatch(slot -> Values.isNumber(slot.value()))
                        && slots.stream().anyMatch(slot -> Values.isFalse(slot.value())))
        ? site.mistake(
            "The loop tests the element itself, so it ends at the 0 in `%s`. Test the array, with `while (%1$s)`, and take the element inside.",
            take.kid(0))
        : Optional.empty();
  }

  private static Optional<Mistake> staleCapture(Site site) {
    if (!site.is(Kind.MATCH, "m") || !site.parent().is(Kind.STATEMENT)) {
      return Optional.empty();
    }
    for (Execution run : site.executions()) {
      Execution next = run.next;
      Site capture =
          next == null
              ? null
              : next.root
                  .nodes()
                  .filter(each -> each.is(Kind.VARIABLE, "$1"))
                  .findFirst()
                  .orElse(null);
      Value subject =
          run.before(site.kid(0))
              .filter(value -> Values.isPlain(value) && !value.isTruncated())
              .orElse(null);
      if (next != null
          && capture != null
          && subject != null
          && next.before(capture)
              .filter(value -> Values.isPlain(value) && !subject.text().contains(value.text()))
              .isPresent()) {
        return site.mistake(
            "This match failed for %s, and a failed match leaves `$1` as it was, so %s used an earlier one's capture. Use `$1` only inside `if (… =~ …)`.",
            subject, capture.placeFrom(site));
      }
    }
    return Optional.empty();
  }
}
