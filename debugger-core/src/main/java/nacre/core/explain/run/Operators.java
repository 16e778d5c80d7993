package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Nodes;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Value;

/** One operator for another, and operators that bind otherwise than they read. */
final class Operators {
  static final Rules RULES =
      new Rules(
          List.of(
              Operators::assignmentForBinding,
              Operators::assignmentForComparison,
              Operators::constantAlternative,
              Operators::negatedOperand,
              Operators::checkOnArgument,
              Operators::afterReturn,
              Operators::afterPrint,
              Operators::assignedChoice,
              Operators::incrementUndone,
              Operators::xorForPower,
              Operators::plusForDot,
              Operators::splitOnMetacharacter,
              Operators::truthAsWord),
          List.of());

  private Operators() {}

  private static Optional<Mistake> assignmentForBinding(Site site) {
    Site outer = site.user();
    boolean isRightSide =
        (outer.is(Kind.ASSIGNMENT, "=") || outer.is(Kind.OPERATOR, "==", "eq"))
            && !site.isAssigned();
    if (!site.is(Kind.MATCH)
        || !isRightSide
        || !site.kid(0).is(Kind.VARIABLE, "$_")
        || !site.isUnconditional()) {
      return Optional.empty();
    }
    List<Value> topics = site.kid(0).values().toList();
    return !topics.isEmpty()
            && topics.stream().allMatch(Values::isUndef)
            && !outer.kid(0).items().get(0).isDeclared()
        ? site.mistake(
            "With `%s` in place of `=~`, the %s works on `$_`, which is undefined, and its result is %s. Write `=~`.",
            outer.name(),
            site.name().equals("m") ? "match" : "substitution",
            outer.is(Kind.ASSIGNMENT) ? "assigned to the variable" : "compared")
        : Optional.empty();
  }

  private static Optional<Mistake> assignmentForComparison(Site site) {
    Site target = site.kid(0);
    Site value = site.kid(1);
    boolean isCondition =
        site.isTested()
            && !site.parent().is(Kind.BUILTIN)
            && !(site.parent().is(Kind.OPERATOR) && !site.parent().isTested() && site.index() > 0);
    if (!site.isScalarAssignment()
        || !isCondition
        || target.isDeclared()
        || target.node.has(Flag.LOCAL)) {
      return Optional.empty();
    }
    boolean isConstant =
        (Nodes.isConstant(value.node) && site.index() == 0)
            || (value.is(Kind.OPERATOR, "&&", "||") && Nodes.isConstant(value.kid(0).node));
    boolean overwrites =
        site.parent().is(Kind.IF)
            && value.isScalarVariable()
            && value.word().matches("\\p{L}\\w*")
            && target.isScalarVariable()
            && site.executions().stream()
                .anyMatch(
                    run ->
                        run.before(target)
                            .filter(old -> Values.isPlain(old) && !Values.isFalse(old))
                            .isPresent())
            && target.mentions().stream()
                .noneMatch(
                    use -> !use.equals(target) && use.isInside(site.parent()) && !use.isShown());
    return isConstant || overwrites
        ? site.mistake(
            "A single `=` assigns, so this condition changes `%s` and then tests the new value. To compare, write `%s`.",
            target, value.values().anyMatch(Values::isWord) ? "eq" : "==")
        : Optional.empty();
  }

  private static Optional<Mistake> constantAlternative(Site site) {
    Site left = site.kid(0);
    Site right = site.kid(1);
    if (site.is(Kind.OPERATOR, "||", "&&")
        && site.isTested()
        && left.is(Kind.OPERATOR, "eq", "==", "ne", "!=")
        && site.name().equals(left.name().matches("eq|==") ? "||" : "&&")
        && Nodes.isConstant(right.node)
        && right.is(left.kid(1).node.kind())) {
      return site.mistake(
          "`%s` stands alone as a condition, and is not compared with anything. Repeat the comparison: `%s %s %s %s %1$s`.",
          right, left, site.name(), left.kid(0), left.name());
    }
    return site.is(Kind.OPERATOR, "||")
            && left.is(Kind.OPERATOR, "ne", "!=")
            && right.is(Kind.OPERATOR, left.name())
            && left.kid(0).isLike(right.kid(0))
            && Nodes.isConstant(left.kid(1).node)
            && Nodes.isConstant(right.kid(1).node)
            && !left.isLike(right)
        ? site.mistake(
            "This is always true, since `%s` cannot be both %s and %s. Join the tests with `&&`.",
            left.kid(0), left.kid(1), right.kid(1))
        : Optional.empty();
  }

  private static Optional<Mistake> negatedOperand(Site site) {
    Site not = site.kid(0);
    return (site.is(Kind.MATCH, "m")
                || (site.is(Kind.OPERATOR, "eq", "ne", "==", "<", ">")
                    && Nodes.isConstant(site.kid(1).node)
                    && !site.kid(1).name().matches("[01]?")))
            && not.is(Kind.OPERATOR, "!")
        ? site.mistake(
            "`!` binds more tightly than the comparison, so it negates `%s` alone, and true or false is what gets compared. Put the comparison in brackets after the `!`, or use the opposite operator.",
            not.kid(0))
        : Optional.empty();
  }

  private static Optional<Mistake> checkOnArgument(Site site) {
    Site check = site.lastKid();
    return site.is(Kind.BUILTIN, "open", "opendir", "chdir", "mkdir", "unlink")
            && site.isVoid()
            && check.is(Kind.OPERATOR, "||")
            && check.kid(1).is(Kind.BUILTIN, "die")
        ? site.mistake(
            "`||` binds to `%s`, and not to the `%s`, so a failure goes unnoticed. Write `or die`.",
            check.kid(0), site.name())
        : Optional.empty();
  }

  private static Optional<Mistake> afterReturn(Site site) {
    return (site.is(Kind.OPERATOR, "&&", "||") || site.is(Kind.IF))
            && site.kid(0).is(Kind.RETURN)
            && !site.kid(0).kids().isEmpty()
        ? site.mistake(
            "`and` and `or` bind less tightly than `return`, so the sub returns `%s` and the rest never runs. Write `&&` or `||`.",
            site.kid(0).kid(0))
        : Optional.empty();
  }

  private static Optional<Mistake> afterPrint(Site site) {
    return site.is(Kind.OPERATOR, "*", "/", "+", "-", ".", "x") && site.kid(0).isPrint()
        ? site.mistake(
            "The brackets after `%s` hold all its arguments, so only they are printed, and `%s` works on its result. Put another pair around the whole expression.",
            site.kid(0).name(), site.name())
        : Optional.empty();
  }

  private static Optional<Mistake> assignedChoice(Site site) {
    return site.is(Kind.ASSIGNMENT)
            && site.kid(0).is(Kind.OPERATOR, "?:")
            && site.kid(0).kid(1).is(Kind.ASSIGNMENT)
        ? site.mistake(
            "`?:` binds more tightly than the last `=`, so `%s` is assigned whichever branch is taken. Write `%s = condition ? … : …`.",
            site.kid(1), site.kid(0).kid(2))
        : Optional.empty();
  }

  private static Optional<Mistake> incrementUndone(Site site) {
    return site.isScalarAssignment()
            && site.kid(1).node.has(Flag.POSTFIX)
            && site.kid(1).kid(0).isLike(site.kid(0))
            && !site.kid(0).isDeclared()
        ? site.mistake(
            "`%s` gives the old value, which is then assigned back, so nothing changes. Write `%1$s` alone.",
            site.kid(1))
        : Optional.empty();
  }

  private static Optional<Mistake> xorForPower(Site site) {
    return site.is(Kind.OPERATOR, "^")
            && site.kid(1).is(Kind.NUMBER, "2", "3")
            && site.run
                .sites()
                .noneMatch(
                    each ->
                        each.is(Kind.OPERATOR, "&", "|", "<<", ">>", "~")
                            || (each.is(Kind.STRING)
                                && each.name().matches("(?is).*(xor|bit|%\\d*b).*")))
        ? site.mistake("`^` is the exclusive or of bits. A power is written `** %s`.", site.kid(1))
        : Optional.empty();
  }

  private static Optional<Mistake> plusForDot(Site site) {
    if (!(site.is(Kind.OPERATOR, "+") || site.is(Kind.ASSIGNMENT, "+="))
        || !site.isUnconditional()) {
      return Optional.empty();
    }
    Site left = site.kid(0);
    if (left.is(Kind.OPERATOR, ".") && left.kid(0).values().anyMatch(Values::isWord)) {
      return site.mistake(
          "`.` and `+` bind equally, from the left, so the text is joined first and then counts as 0 in the sum. Put the sum in brackets.");
    }
    return site.kids().stream()
        .filter(each -> !site.kid(1 - each.index()).is(Kind.NUMBER, "0"))
        .flatMap(each -> (each.is(Kind.INTERPOLATION) ? each.kid(0) : each).values())
        .filter(Values::isWord)
        .findFirst()
        .filter(
            word ->
                site.kids().stream()
                    .flatMap(Site::values)
                    .noneMatch(
                        value ->
                            Values.isReference(value)
                                || (Values.isNumber(value) && Values.number(value) != 0)))
        .flatMap(
            word ->
                site.mistake(
                    "`%s` adds numbers, and %s counts as 0. Strings are joined with `%s`.",
                    site.name(), word, site.name().replace('+', '.')));
  }

  private static Optional<Mistake> splitOnMetacharacter(Site site) {
    return site.is(Kind.BUILTIN, "split") && site.kid(0).is(Kind.STRING, ".", "|")
        ? site.mistake(
            "The separator of `split` is a pattern, even in quotes, and there `%s` %s. Write `/\\%1$s/`.",
            site.kid(0).name(),
            site.kid(0).name().equals(".")
                ? "matches every character"
                : "matches between any two characters")
        : Optional.empty();
  }

  private static Optional<Mistake> truthAsWord(Site site) {
    if (!site.isTested()
        || site.parent().is(Kind.BUILTIN)
        || site.parent().is(Kind.OPERATOR, "//", "||")
        || !site.isUnconditional()) {
      return Optional.empty();
    }
    Stream<Value> values =
        Nodes.isCall(site.node)
            ? site.executions().stream()
                .flatMap(run -> run.calls.stream())
                .filter(call -> call.site().equals(Optional.of(site)))
                .flatMap(call -> call.result().stream())
            : site.isScalarVariable() && site.reads().allMatch(Site::isTested)
                ? site.values()
                : Stream.empty();
    return values
        .filter(value -> value.text().equalsIgnoreCase("false"))
        .findFirst()
        .flatMap(
            value ->
                site.mistake(
                    "`%s` is the text %s, and any text but '' and '0' is true. Use 0 for false and 1 for true.",
                    site, value));
  }
}
