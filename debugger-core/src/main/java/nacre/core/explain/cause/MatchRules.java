package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.code.Mistake;
import nacre.core.code.Statement;
import nacre.core.value.ValueText;
import nacre.protocol.data.Context;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** Perl's own variables, read where nothing has set them. */
final class MatchRules {
  private final Scene scene;

  MatchRules(Scene scene) {
    this.scene = scene;
  }

  Optional<Mistake> special(Term variable) {
    String name = variable.expr().name();
    if (name.matches("\\$[1-9]")) {
      return capture(variable, Integer.parseInt(name.substring(1)));
    } else if (name.equals("$_")) {
      return topic(variable);
    }
    return Optional.empty();
  }

  private Optional<Mistake> capture(Term variable, int number) {
    return scene
        .nodesBeside(variable)
        .filter(
            each ->
                each.expr().is(Kind.MATCH)
                    && !each.expr().name().equals("tr")
                    && !scene.variables.isBefore(variable.statement(), each.statement()))
        .reduce((earlier, later) -> later)
        .flatMap(
            match -> {
              Expr pattern = match.expr().kid(1);
              long groups =
                  Pattern.compile("\\\\.|\\[[^]]*]|(\\((?!\\?[^<P']|\\?<[=!]))")
                      .matcher(pattern.name())
                      .results()
                      .filter(found -> found.group(1) != null)
                      .count();
              if (pattern.is(Kind.STRING) && groups < number) {
                return match.blame(
                    "The pattern has %s in parentheses, so it never sets %s.",
                    groups == 0 ? "no group" : "only " + ValueText.count(groups, "group"),
                    variable);
              }
              return match.expr().context() == Context.VOID
                      && !pattern.name().matches(".*(\\||\\)[?*]).*")
                  ? match.blame(
                      "%s is set only by a match that succeeds, and this one failed%s. Check the pattern, and use %s only inside `if (%s)`.",
                      variable, on(match), variable, match.perl())
                  : Optional.empty();
            });
  }

  private String on(Term match) {
    return scene.values.of(match.kid(0)).map(value -> " on " + Words.describe(value)).orElse("");
  }

  private Optional<Mistake> topic(Term variable) {
    Statement at = variable.statement();
    List<Expr> around =
        Stream.concat(at.around().stream(), at.nodes())
            .filter(outer -> Nodes.contains(outer, variable.expr()))
            .toList();
    if (around.stream()
        .anyMatch(
            outer ->
                outer.is(Kind.BUILTIN, "map")
                    || outer.is(Kind.BUILTIN, "grep")
                    || (Nodes.isLoop(outer)
                        && outer.kid(0).all().anyMatch(node -> node.is(Kind.VARIABLE, "$_"))))) {
      return Optional.empty();
    }
    return around.stream()
        .filter(Nodes::isLoop)
        .flatMap(
            loop ->
                loop.kid(0)
                    .all()
                    .filter(node -> loop.is(Kind.FOREACH) || node.has(Flag.DECLARED))
                    .limit(1))
        .reduce((outer, inner) -> inner)
        .flatMap(
            own ->
                variable.blame(
                    "This uses `$_`, but the loop puts each item in %s, and leaves `$_` unset. Name %s here.",
                    own, own))
        .or(
            () ->
                at.isInSub() && !at.isInAnonymousSub() && scene.calls.parameters(at).all().isEmpty()
                    ? variable.blame(
                        "`$_` is not the argument of a sub. The arguments are in `@_`: use `shift` or `$_[0]`.")
                    : Optional.empty());
  }

  /** A list assignment of what a match captured. */
  Optional<Mistake> failed(Term match, int position) {
    Expr pattern = match.expr().kid(1);
    return pattern.is(Kind.STRING)
            && pattern.name().chars().filter(each -> each == '(').count() <= position
            && position > 0
        ? match.blame(
            "The pattern has no %s group in parentheses, so it gives no value for that variable.",
            Words.ordinal(position))
        : Optional.empty();
  }
}
