package nacre.core.explain.run;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.explain.cause.Causes;
import nacre.core.explain.cause.Nodes;
import nacre.protocol.data.Expr.Kind;

/**
 * Where warnings are off, asks what would have been said of an undefined value that was printed.
 */
final class UnspokenWarnings {
  private UnspokenWarnings() {}

  static Optional<Mistake> check(Site site) {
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
    String message =
        "Use of uninitialized value in %s at %s line %d.\n"
            .formatted(
                site.parent().isPrint() ? site.parent().name() : "concatenation (.) or string",
                site.statement.file(),
                site.statement.line());
    return Causes.at(site.run.recording, runs.get(0).step, message).stream()
        .flatMap(each -> each.mistake().stream())
        .findFirst();
  }
}
