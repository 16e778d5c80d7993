package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Nodes;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** Blocks of {@code map}, {@code grep} and {@code sort} whose value is not what was meant. */
final class Blocks {
  static final Rules RULES =
      new Rules(
          List.of(Blocks::mapOfCounts, Blocks::grepWithoutTopic, Blocks::lexicalsInSort),
          List.of());

  private Blocks() {}

  /** The expression that gives a block its value. */
  private static Expr result(Expr block) {
    return block.is(Kind.BLOCK) || block.is(Kind.STATEMENT) ? result(block.lastKid()) : block;
  }

  private static Optional<Mistake> mapOfCounts(Site site) {
    Expr value = result(site.node.kid(0));
    boolean isCount =
        (value.is(Kind.MATCH, "s") && !value.has(Flag.COPIES)) || value.is(Kind.BUILTIN, "chomp");
    return site.is(Kind.BUILTIN, "map")
            && isCount
            && (site.user().isListAssignment() || site.isShown())
        ? site.mistake(
            "The block's last value is a count, so `map` collects counts, and the original items are changed. End the block with %s.",
            value.is(Kind.MATCH) ? "`s/…/…/r`" : "the changed text")
        : Optional.empty();
  }

  private static Optional<Mistake> grepWithoutTopic(Site site) {
    Expr test = result(site.node.kid(0));
    if (!site.is(Kind.BUILTIN, "grep") || site.kids().size() < 2) {
      return Optional.empty();
    } else if (test.is(Kind.ASSIGNMENT, "=")
        && test.kid(0).is(Kind.VARIABLE, "$_")
        && !site.isVoid()
        && Nodes.isConstant(test.kid(1))) {
      return site.mistake(
          "A single `=` assigns, so this `grep` overwrites every item. Compare with `==` or `eq`.");
    }
    return test.is(Kind.STRING)
            || (Nodes.isScalarVariable(test)
                && test.slot() > 0
                && site.node.kid(0).all().noneMatch(each -> each.is(Kind.VARIABLE, "$_"))
                && site.isTested())
        ? site.mistake(
            "This `grep` never looks at the item, `$_`, so it takes all or none. To search, write `grep { $_ eq %s } …`.",
            site.statement.text(test))
        : Optional.empty();
  }

  private static Optional<Mistake> lexicalsInSort(Site site) {
    Expr order = result(site.node.kid(0));
    return site.is(Kind.BUILTIN, "sort")
            && order.is(Kind.OPERATOR)
            && site.node.kid(0).all().noneMatch(each -> each.has(Flag.DECLARED))
            && order.kids().stream()
                .anyMatch(each -> each.slot() > 0 && each.name().matches("\\$[ab]"))
        ? site.mistake(
            "`sort` hands over its pairs in the package variables `$a` and `$b`, and a `my` variable of that name hides one here. Rename that variable.")
        : Optional.empty();
  }
}
