package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.code.ExprReader;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Nodes;
import nacre.core.value.PerlText;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Value;

/** Results and failures that nothing looks at. */
final class IgnoredResults {
  static final Rules RULES =
      new Rules(
          List.of(
              IgnoredResults::valueDropped,
              IgnoredResults::failedOpen,
              IgnoredResults::swallowedError),
          List.of(IgnoredResults::returnDropped));

  private IgnoredResults() {}

  private static Optional<Mistake> valueDropped(Site site) {
    if (!site.isVoid()
        || !site.parent().is(Kind.STATEMENT)
        || site.kid(0).values().anyMatch(Values::isObject)
        || site.kid(0).isPrint()) {
      return Optional.empty();
    } else if (site.is(Kind.OPERATOR, "==", "eq")) {
      return site.mistake(
          "`%s` only compares, and nothing uses the answer. To assign, write `=`.", site.name());
    }
    boolean isPure =
        site.is(
                Kind.BUILTIN,
                "sort",
                "reverse",
                "uc",
                "lc",
                "ucfirst",
                "lcfirst",
                "join",
                "sprintf",
                "int",
                "abs")
            || (site.is(Kind.MATCH) && site.node.has(Flag.COPIES));
    return isPure && site.nodes().noneMatch(each -> Nodes.isCall(each.node))
        ? site.mistake(
            "`%s` gives a new value and changes nothing, and that value is thrown away. Assign it to a variable.",
            site)
        : Optional.empty();
  }

  private static Optional<Mistake> returnDropped(Call call) {
    Site site =
        call.site()
            .filter(each -> each.is(Kind.CALL) && each.parent().is(Kind.STATEMENT) && each.isVoid())
            .orElse(null);
    if (site == null
        || call.last == null
        || !call.last.root.kid(0).is(Kind.RETURN)
        || call.last.root.kid(0).kids().stream().allMatch(each -> Nodes.isConstant(each.node))) {
      return Optional.empty();
    }
    boolean isPure = call.nodes().noneMatch(IgnoredResults::reachesOutside);
    boolean changesCopy =
        call.parameter(0)
            .filter(
                first ->
                    first.mentions().stream()
                        .anyMatch(use -> !use.isDeclared() && use.isModified()))
            .isPresent();
    return isPure
            && changesCopy
            && site.kid(0).is(Kind.VARIABLE)
            && site.kid(0).reads().anyMatch(use -> use.line() > site.line())
        ? site.mistake(
            "`%s` changes only its own copy of `%s` and returns it, and this call throws the result away. Assign it: `%2$s = %s`.",
            call.name(), site.kid(0), site)
        : Optional.empty();
  }

  private static boolean reachesOutside(Site site) {
    return Nodes.isCall(site.node)
        || (site.is(Kind.OTHER) && !site.parent().is(Kind.BLOCK))
        || (site.is(Kind.BUILTIN)
            && !site.name().matches("shift|push|uc|lc|ucfirst|length|sort|reverse|join|chomp"))
        || (site.isModified()
            && (site.is(Kind.DEREFERENCE)
                || (site.is(Kind.VARIABLE)
                    && !site.name().matches("[@$]_")
                    && (!site.isLexical() || site.node.has(Flag.CAPTURED)))));
  }

  private static Optional<Mistake> failedOpen(Site site) {
    Site handle = site.kid(0).is(Kind.DEREFERENCE) ? site.kid(0).kid(0) : site.kid(0);
    if (!site.is(Kind.BUILTIN, "open")
        || !site.isVoid()
        || !site.parent().is(Kind.STATEMENT)
        || site.lastKid().is(Kind.REFERENCE)
        || site.lastKid().values().anyMatch(Values::isReference)) {
      return Optional.empty();
    }
    for (Execution run : site.executions()) {
      Execution next = run.next;
      String error = next == null ? "" : next.state().read(0, "$!").map(Value::text).orElse("");
      if (next != null
          && error.matches("(?s).*(No such file|Permission denied|Is a directory).*")
          && !isOpen(next, handle)
          && handle.mentions().stream()
              .anyMatch(
                  use ->
                      !use.equals(handle)
                          && !use.executions().isEmpty()
                          && use.ancestors()
                              .anyMatch(
                                  each -> each.isPrint() || each.is(Kind.BUILTIN, "readline")))) {
        return site.mistake(
            "This `open` failed (%s), and nothing checks it, so the handle reads and writes nothing. Mend the file's name, and add `or die \"…: $!\"`.",
            error);
      }
    }
    return Optional.empty();
  }

  private static boolean isOpen(Execution run, Site handle) {
    if (handle.isScalarVariable()) {
      return new ExprReader(run.state(), 0)
          .read(Nodes.plain(handle.node))
          .map(Value::target)
          .map(glob -> glob.descriptor() != null)
          .orElse(true);
    }
    return !handle.name().contains("::")
        || run.state().symbols(Nodes.packageOf(handle.name())).stream()
            .anyMatch(symbol -> symbol.name().equals(handle.word()) && symbol.descriptor() != null);
  }

  /**
   * An error of perl's own says that the code is wrong. One that the program threw may be expected.
   */
  private static Optional<Mistake> swallowedError(Site site) {
    if (!site.is(Kind.BUILTIN, "eval")
        || site.isTested()
        || site.run.sites().anyMatch(each -> each.is(Kind.VARIABLE, "$@"))) {
      return Optional.empty();
    }
    return site.executions().stream()
        .flatMap(run -> Stream.ofNullable(run.next))
        .flatMap(next -> next.state().read(0, "$@").stream())
        .filter(
            error ->
                error
                    .text()
                    .matches(
                        "(?s)(syntax error|Global symbol|Undefined subroutine|Can't locate object method).*"))
        .findFirst()
        .filter(error -> site.isVoid())
        .flatMap(
            error ->
                site.mistake(
                    "This `eval` failed, and nothing looks at `$@`, which says: %s",
                    PerlText.oneLine(error.text().strip(), 200)));
  }
}
