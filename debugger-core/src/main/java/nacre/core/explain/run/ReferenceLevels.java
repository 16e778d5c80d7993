package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import nacre.core.code.ExprReader;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Causes;
import nacre.core.explain.cause.Nodes;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Value;

/** One level of reference too many, or too few. */
final class ReferenceLevels {
  static final Rules RULES =
      new Rules(
          List.of(
              ReferenceLevels::referenceAsList,
              ReferenceLevels::loopOverReference,
              ReferenceLevels::plainAsReference,
              ReferenceLevels::referenceAsNumber,
              ReferenceLevels::sliceForDereference),
          List.of());

  private ReferenceLevels() {}

  private static Optional<Mistake> referenceAsList(Site site) {
    Site target = site.kid(0).kid(0);
    Site value = site.kid(1).kid(0);
    if (!site.isListAssignment()
        || !target.isAggregate()
        || !target.is(Kind.VARIABLE)
        || site.kid(1).kids().size() != 1) {
      return Optional.empty();
    }
    String type = target.isArray() ? "ARRAY" : "HASH";
    boolean isOneReference =
        site.executions().stream()
            .allMatch(
                run ->
                    run.next != null
                        && run.after(target)
                            .flatMap(run.next::slots)
                            .filter(
                                slots ->
                                    slots.size() == 1
                                        && (target.isArray()
                                            ? Values.refersTo(slots.get(0).value(), type)
                                            : Values.ADDRESS.matcher(slots.get(0).name()).matches()
                                                && Values.isUndef(slots.get(0).value())))
                            .isPresent());
    boolean isOneValue =
        Nodes.isSingle(value.node)
            || value.is(Kind.VARIABLE, "@_")
            || (Nodes.isCall(value.node)
                && site.executions().get(0).calls.stream()
                    .anyMatch(
                        call ->
                            call.last != null
                                && call.last.root.kid(0).is(Kind.RETURN)
                                && Nodes.isSingle(call.last.root.kid(0).kid(0).node)));
    if (!isOneReference
        || !isOneValue
        || (target.isArray()
            && (target.mentions().size() < 2
                || !target.mentions().stream()
                    .allMatch(use -> use.equals(target) || takesItemsAsPlain(use))))) {
      return Optional.empty();
    }
    String advice =
        value.is(Kind.ANONYMOUS_ARRAY) || value.is(Kind.ANONYMOUS_HASH)
            ? "Use round brackets for the list."
            : value.isAggregate()
                ? "Take it into a scalar, and dereference that."
                : "Dereference it: `%s{ %s }`.".formatted(target.node.sigil(), value.perl());
    return site.mistake(
        "`%s` gets a single reference as its only %s, and not what is behind it. %s",
        target, target.isArray() ? "element" : "key", advice);
  }

  /** Whether a use of an array would make no sense if its elements were meant to be references. */
  private static boolean takesItemsAsPlain(Site array) {
    Site outer = array.user();
    if (outer.is(Kind.FOREACH)) {
      return isUsedAsPlain(outer);
    } else if (outer.is(Kind.ELEMENT)) {
      return outer.isShown() || outer.isCalculated();
    }
    return array.isShown()
        || outer.is(Kind.BUILTIN, "join", "scalar", "$#", "sort")
        || outer.isScalarAssignment()
        || array.isCalculated();
  }

  private static boolean isUsedAsPlain(Site loop) {
    List<Site> uses =
        loop.deepNodes()
            .filter(each -> each.isLike(loop.kid(0)) && !each.equals(loop.kid(0)))
            .toList();
    return !uses.isEmpty()
        && uses.stream()
            .allMatch(
                use ->
                    use.isShown()
                        || use.isCalculated()
                        || use.parent().is(Kind.ASSIGNMENT, "+=", ".=")
                        || use.parent().is(Kind.OPERATOR, "eq", "ne"));
  }

  private static Optional<Mistake> loopOverReference(Site site) {
    Site item = site.kid(1).kid(0);
    return site.is(Kind.FOREACH)
            && site.kid(1).kids().size() == 1
            && Nodes.isSingle(item.node)
            && isUsedAsPlain(site)
            && (item.is(Kind.ANONYMOUS_ARRAY)
                || item.values().anyMatch(value -> Values.refersTo(value, "ARRAY")))
        ? site.mistake(
            "`%s` is one reference, so the loop runs once, with the reference itself. To go through the array, write `@{ %1$s }`.",
            item)
        : Optional.empty();
  }

  /** Without strict, perl takes the text for the name of a package variable. */
  private static Optional<Mistake> plainAsReference(Site site) {
    if (!site.is(Kind.DEREFERENCE, "@", "%") || !site.isUnconditional()) {
      return Optional.empty();
    }
    Site reference = site.kid(0);
    Value value = reference.values().filter(Values::isPlain).findFirst().orElse(null);
    if (value != null && Values.ADDRESS.matcher(value.text()).matches()) {
      return site.mistake(
          "`%s` is only the text of a reference, as a hash key or a string keeps it, and leads nowhere. Keep the reference itself, as a value.",
          reference);
    } else if (value == null || !Values.isNumber(value) || Values.isFalse(value)) {
      return Optional.empty();
    }
    return Causes.at(
            site.run.recording,
            site.executions().get(0).step,
            "Can't use string (\"%s\") as %s ref while \"strict refs\" in use at %s line %d.\n"
                .formatted(
                    value.text(),
                    site.isArray() ? "an ARRAY" : "a HASH",
                    site.statement.file(),
                    site.statement.line()))
        .stream()
        .flatMap(each -> each.mistake().stream())
        .findFirst()
        .or(
            () ->
                site.mistake(
                    "`%s` is %s, and no reference, so this reads a package variable of that name. An array that is stored without `\\` or `[…]` leaves only a count or single items.",
                    reference, value));
  }

  private static Optional<Mistake> referenceAsNumber(Site site) {
    Site outer = site.parent();
    Site other = outer.kid(1 - site.index());
    boolean isNumeric =
        outer.is(Kind.BUILTIN, "length", "scalar")
            || outer.is(Kind.OPERATOR, "*", "/", "<", ">", "<=", ">=", "..")
            || (outer.is(Kind.OPERATOR, "+", "-", "==")
                && other.is(Kind.NUMBER)
                && !other.name().equals("0"))
            || (outer.is(Kind.ASSIGNMENT, "+=") && site.index() == 1)
            || outer.is(Kind.OPERATOR, "++");
    if (!isNumeric
        || !site.isUnconditional()
        || !(site.isScalarVariable() || site.is(Kind.ELEMENT))
        || site.values().anyMatch(Values::isPlain)
        || (outer.isTested() && outer.is(Kind.BUILTIN))
        || (outer.name().equals("scalar")
            && !outer.isShown()
            && !outer.parent().isScalarAssignment())) {
      return Optional.empty();
    }
    return site.values()
        .filter(value -> Values.refersTo(value, "ARRAY") || Values.refersTo(value, "SCALAR"))
        .findFirst()
        .flatMap(
            value ->
                site.mistake(
                    "`%s` is a reference, so `%s` works on its address. %s",
                    site,
                    outer.name(),
                    (Values.refersTo(value, "ARRAY")
                            ? "The size of the array is `scalar @{ %s }`."
                            : "The value behind it is `${ %s }`.")
                        .formatted(site.perl())));
  }

  private static Optional<Mistake> sliceForDereference(Site site) {
    if (!site.is(Kind.SLICE, "@")
        || site.kid(1).kids().size() != 1
        || !Nodes.isSingle(site.kid(1).kid(0).node)
        || site.isAssigned()) {
      return Optional.empty();
    }
    Expr element = Expr.of(Kind.ELEMENT, "", site.kid(0).node, site.kid(1).kid(0).node);
    return site.executions().stream()
        .flatMap(run -> new ExprReader(run.state(), 0).read(element).stream())
        .filter(
            value ->
                Values.refersTo(value, "ARRAY")
                    && site.isUnconditional()
                    && !site.user().is(Kind.DEREFERENCE))
        .findFirst()
        .flatMap(
            value ->
                site.mistake(
                    "`%s` is a slice with one item, which is the reference itself: the `@` binds before the subscript. For the array behind it, write `@{ %s }`.",
                    site, site.statement.text(element)));
  }
}
