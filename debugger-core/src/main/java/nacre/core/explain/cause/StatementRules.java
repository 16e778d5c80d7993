package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import nacre.core.code.Mistake;
import nacre.core.value.ValueText;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Value;

/** Messages that are about a whole statement, and no one value. */
final class StatementRules {
  private static final Pattern DIRECTIVE = Pattern.compile("%[-+ 0#]*\\d*(?:\\.\\d+)?[a-zA-Z%]");

  private final Scene scene;

  StatementRules(Scene scene) {
    this.scene = scene;
  }

  Optional<Mistake> of(Symptom symptom, List<Term> nodes) {
    return nodes.stream()
        .flatMap(
            term ->
                (switch (symptom.type()) {
                      case READ_ONLY -> alias(term);
                      case DEEP_RECURSION -> recursion(term, symptom.part(0));
                      case FORMAT_ARGUMENTS -> format(term, symptom.part(1));
                      default -> referenceAsIndex(term);
                    })
                    .stream())
        .findFirst();
  }

  private Optional<Mistake> alias(Term change) {
    Expr node = change.expr();
    Expr target = node.kid(0);
    if (!node.is(Kind.ASSIGNMENT)
        && !(node.is(Kind.MATCH) && !node.name().equals("m"))
        && !node.name().matches("\\+\\+|--|chom?p")) {
      return Optional.empty();
    } else if (target.is(Kind.VARIABLE) && target.name().matches("\\$[1-9]")) {
      return change.blame("%s cannot be changed. Copy it to a variable of your own first.", target);
    } else if (target.is(Kind.ELEMENT) && target.kid(0).is(Kind.VARIABLE, "@_")) {
      return change.blame(
          "%s is the caller's own value, and here that is a constant. Copy the arguments before changing them.",
          target);
    }
    return scene
        .nodesBeside(change)
        .filter(
            loop ->
                loop.expr().is(Kind.FOREACH)
                    && Nodes.contains(loop.expr(), node)
                    && Nodes.same(loop.expr().kid(0), target)
                    && loop.expr().kid(1).kids().stream().anyMatch(Nodes::isConstant))
        .findFirst()
        .flatMap(
            loop ->
                change.blame(
                    "%s is another name for each item of the loop at %s, and those are constants. Change a copy, or loop over an array.",
                    target, loop.statement()));
  }

  private Optional<Mistake> recursion(Term call, String sub) {
    if (!Nodes.isCall(call.expr())
        || !Nodes.word(call.expr().name()).equals(Nodes.word(sub))
        || !sub.equals(call.statement().tree().sub())) {
      return Optional.empty();
    }
    Parameters parameters = scene.calls.parameters(call.statement());
    List<Expr> arguments = Nodes.arguments(call.expr());
    boolean hasTest =
        call.statement()
            .body()
            .all()
            .anyMatch(
                node ->
                    node.is(Kind.IF)
                        || Nodes.isLoop(node)
                        || (node.is(Kind.OPERATOR) && node.name().matches("\\?:|&&|\\|\\||//"))
                        || node.name().matches("map|grep"));
    boolean isUnchanged =
        !arguments.isEmpty()
            && IntStream.range(0, arguments.size())
                .allMatch(
                    index ->
                        parameters
                            .at(index)
                            .filter(
                                each ->
                                    Nodes.same(each.variable(), arguments.get(index))
                                        && scene
                                                .variables
                                                .writes(call.with(arguments.get(index)))
                                                .size()
                                            <= 1)
                            .isPresent());
    if (call.expr().is(Kind.METHOD_CALL)
        && !hasTest
        && (isUnchanged
            || parameters
                .at(0)
                .filter(first -> Nodes.same(first.variable(), arguments.get(0)))
                .isPresent())) {
      boolean isOverride =
          scene
              .methods
              .find(call.statement().packageName(), Nodes.word(sub), true)
              .filter(search -> search.owner() != null)
              .isPresent();
      return call.blame(
          "%s calls this same method again, without end.%s",
          call, isOverride ? " For the parent's, write `->SUPER::" + Nodes.word(sub) + "`." : "");
    } else if (!hasTest) {
      return call.blame(
          "%s always calls itself: it has no case in which it returns without doing so.",
          call.subName());
    }
    return isUnchanged
            && arguments.stream()
                .allMatch(
                    each ->
                        scene
                            .values
                            .of(call.with(each))
                            .filter(value -> value.target() == null)
                            .isPresent())
        ? call.blame(
            "%s calls itself with the same arguments, so it comes no nearer to its end.",
            call.subName())
        : Optional.empty();
  }

  private static Optional<Mistake> format(Term call, String name) {
    List<Expr> operands = call.expr().kidsFrom(call.expr().has(Flag.HAS_HANDLE) ? 1 : 0);
    if (!call.expr().is(Kind.BUILTIN, name)
        || operands.isEmpty()
        || !operands.get(0).is(Kind.STRING)
        || !operands.stream().allMatch(Nodes::isSingle)) {
      return Optional.empty();
    }
    List<String> directives =
        DIRECTIVE
            .matcher(operands.get(0).name())
            .results()
            .map(MatchResult::group)
            .filter(each -> !each.equals("%%"))
            .toList();
    return directives.size() == operands.size() - 1
        ? Optional.empty()
        : call.blame(
            "The format has %s, but is given %s.%s",
            ValueText.count(directives.size(), "place"),
            ValueText.count(operands.size() - 1, "value"),
            directives.stream().anyMatch(each -> each.startsWith("% "))
                ? " A percent sign of its own is written `%%`."
                : "");
  }

  private Optional<Mistake> referenceAsIndex(Term element) {
    return element.expr().is(Kind.ELEMENT)
            && element.expr().kid(0).sigil().equals("@")
            && scene.values.of(element.kid(1)).map(Value::target).isPresent()
            && !Nodes.isAggregate(element.expr().kid(1))
        ? element.blame(
            "%s is a reference, and not an index. If it is the element that you want, use it as it is.",
            element.kid(1))
        : Optional.empty();
  }
}
