package nacre.core.explain.run;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Nodes;
import nacre.core.explain.cause.Words;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Slot;
import nacre.protocol.data.Value;

/** One array, hash or variable behind what were meant to be several. */
final class SharedReferences {
  static final Rules RULES =
      new Rules(
          List.of(
              SharedReferences::storedAgain,
              SharedReferences::repeatedRow,
              SharedReferences::aliasForCopy,
              SharedReferences::closuresShareCounter),
          List.of());

  private SharedReferences() {}

  private static Optional<Mistake> storedAgain(Site site) {
    Site outer = site.parent();
    boolean isPushed = outer.is(Kind.BUILTIN, "push", "unshift");
    boolean isStored =
        site.index() > 0
            && (isPushed
                || (outer.isScalarAssignment()
                    && outer.kid(0).is(Kind.ELEMENT)
                    && !Nodes.isConstant(outer.kid(0).kid(1).node)));
    Site variable = site.is(Kind.REFERENCE) ? site.kid(0) : site;
    if (!isStored
        || !variable.is(Kind.VARIABLE)
        || !site.isUnconditional()
        || (variable.equals(site) && !site.isScalarVariable())) {
      return Optional.empty();
    }
    Site loop = site.loop().orElse(null);
    List<Site> refills =
        variable.mentions().stream()
            .filter(
                use ->
                    use.isModified()
                        && !use.isDeclared()
                        && (loop == null ? use.sharesSubWith(site) : use.isInside(loop)))
            .filter(use -> use.ancestors().anyMatch(each -> each.is(Kind.ASSIGNMENT, "=")))
            .toList();
    boolean isFresh =
        variable.mentions().stream()
            .anyMatch(
                use ->
                    use.isDeclared()
                        && (loop == null ? use.sharesSubWith(site) : use.isInside(loop)));
    List<Execution> runs = site.executions();
    for (int at = 1; at < runs.size() && !refills.isEmpty() && !isFresh; at++) {
      Execution earlier = runs.get(at - 1);
      Execution later = runs.get(at);
      Value first = earlier.before(site).filter(Values::isReference).orElse(null);
      Value second = later.before(site).orElse(null);
      if (first != null
          && second != null
          && Values.id(first) == Values.id(second)
          && earlier
              .state()
              .birthOf(Values.id(first))
              .equals(later.state().birthOf(Values.id(first)))
          && wasOverwritten(
              earlier.slots(first).orElse(List.of()), later.slots(second).orElse(List.of()))) {
        return site.mistake(
            "`%s` refers to the same %s each time, and %s fills that anew, so every entry ends up with the last values. Declare `my %s` inside the %s, to get a fresh one each time.",
            site,
            Words.noun(requireNonNull(first.target())),
            refills.get(0).placeFrom(site),
            variable,
            loop == null ? "sub" : "loop");
      }
    }
    return Optional.empty();
  }

  private static boolean wasOverwritten(List<Slot> before, List<Slot> after) {
    return before.stream()
        .anyMatch(
            old ->
                Values.isPlain(old.value())
                    && after.stream()
                        .anyMatch(
                            now ->
                                now.name().equals(old.name())
                                    && !now.value().text().equals(old.value().text())));
  }

  private static Optional<Mistake> repeatedRow(Site site) {
    Site row = site.kid(0).items().stream().findFirst().orElse(site);
    if (!site.is(Kind.OPERATOR, "x")
        || !(row.is(Kind.ANONYMOUS_ARRAY) || row.is(Kind.ANONYMOUS_HASH))
        || !site.user().isListAssignment()) {
      return Optional.empty();
    }
    return site.user().kid(0).kid(0).mentions().stream()
        .filter(
            use ->
                use.parent().parent().is(Kind.DEREFERENCE)
                    && use.isModified()
                    && !use.executions().isEmpty())
        .findFirst()
        .flatMap(
            use ->
                site.mistake(
                    "`x` repeats one reference, so all the rows are the same one, and %s changes them all. Make each anew: `map { %s } 1 .. %s`.",
                    use.placeFrom(site), row, site.lastKid()));
  }

  private static Optional<Mistake> aliasForCopy(Site site) {
    Site copy = site.kid(0);
    Site original = site.kid(1);
    if (!site.isScalarAssignment()
        || !copy.isScalarVariable()
        || !original.isScalarVariable()
        || !copy.word().matches("(?i).*(copy|clone|backup|saved|snapshot).*")
        || copy.mentions().stream().filter(Site::isAssigned).count() > 1) {
      return Optional.empty();
    }
    Execution run = site.executions().get(0);
    Value value =
        run.before(original)
            .filter(
                each ->
                    Values.isReference(each)
                        && requireNonNull(each.target()).type().matches("HASH|ARRAY"))
            .orElse(null);
    boolean isCompared =
        copy.reads().anyMatch(use -> use.parent().is(Kind.OPERATOR, "==", "!=", "eq"));
    if (value == null || isCompared) {
      return Optional.empty();
    }
    return Stream.of(copy, original)
        .flatMap(each -> each.mentions().stream())
        .filter(
            use ->
                use.parent().is(Kind.DEREFERENCE)
                    && use.isModified()
                    && use.executions().stream().anyMatch(later -> later.step > run.step))
        .findFirst()
        .flatMap(
            use ->
                site.mistake(
                    "This copies only the reference, so `%s` and `%s` share their data, and %s changes both. For a copy, write `%s`.",
                    copy,
                    original,
                    use.placeFrom(site),
                    (requireNonNull(value.target()).type().equals("HASH") ? "{ %%%s }" : "[ @%s ]")
                        .formatted(original.perl())));
  }

  private static Optional<Mistake> closuresShareCounter(Site site) {
    Site outer = site.parent();
    boolean isKept =
        outer.is(Kind.BUILTIN, "push")
            || (outer.isScalarAssignment() && outer.kid(0).is(Kind.ELEMENT));
    Site loop =
        site.is(Kind.ANONYMOUS_SUB) && isKept && site.executions().size() > 1
            ? site.loop().orElse(null)
            : null;
    if (loop == null) {
      return Optional.empty();
    }
    int made = site.executions().get(site.executions().size() - 1).step;
    return site.deepNodes()
        .filter(
            use ->
                use.isScalarVariable()
                    && !use.isModified()
                    && (use.node.has(Flag.CAPTURED) || use.name().contains("::")))
        .filter(use -> !use.executions().isEmpty() && use.executions().get(0).step > made)
        .filter(
            use ->
                loop.is(Kind.WHILE)
                    ? loop.kid(0).kid(0).isLike(use) && !loop.kid(0).kid(0).isDeclared()
                    : !use.isLexical() && loop.kid(0).isLike(use))
        .findFirst()
        .flatMap(
            use ->
                site.mistake(
                    "All these subs share the one `%s` of the loop, so when they are called they see the value that it has by then. Copy it to a `my` variable inside the loop, and use that.",
                    use));
  }
}
