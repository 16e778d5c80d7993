package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Causes;
import nacre.core.explain.cause.Nodes;
import nacre.protocol.data.Expr.Kind;

/**
 * Where warnings are off, asks what would have been said of an undefined value that was printed or
 * taken for a class.
 */
final class UnspokenWarnings {
  private UnspokenWarnings() {}

  static Optional<Mistake> check(Site site) {
    if (site.is(Kind.BUILTIN, "bless")) {
      return classless(site);
    }
    boolean isValue = site.isScalarVariable() || site.is(Kind.ELEMENT);
    if (!isValue
        || !site.isShown()
        || !site.isUnconditional()
        || site.ancestors().noneMatch(Site::isPrint)) {
      return Optional.empty();
    }
    List<Execution> runs = site.executions();
    if (!runs.stream().allMatch(each -> each.before(site).filter(Values::isUndef).isPresent())
        || Nodes.root(site.node).name().matches("%ENV|\\$\\W.*")) {
      return Optional.empty();
    }
    return cause(
        site,
        "Use of uninitialized value in "
            + (site.parent().isPrint() ? site.parent().name() : "concatenation (.) or string"));
  }

  private static Optional<Mistake> classless(Site bless) {
    Site given = bless.kid(1);
    return given.isScalarVariable()
            && bless.isUnconditional()
            && bless.executions().stream()
                .allMatch(each -> each.before(given).filter(Values::isUndef).isPresent())
        ? cause(bless, "Explicit blessing to '' (assuming package main)")
        : Optional.empty();
  }

  private static Optional<Mistake> cause(Site site, String warning) {
    String message =
        "%s at %s line %d.\n".formatted(warning, site.statement.file(), site.statement.line());
    return site.executions().stream()
        .limit(1)
        .flatMap(first -> Causes.at(site.run.recording, first.step, message).stream())
        .flatMap(each -> each.mistake().stream())
        .findFirst();
  }
}
