package nacre.core.provenance;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import nacre.core.provenance.Source.FromLibrary;
import nacre.core.provenance.Source.Named;
import nacre.core.provenance.Source.Returned;
import nacre.core.provenance.Source.Several;
import nacre.core.provenance.Source.Stored;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Frame;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Pairs the calls in a statement's tree with the calls that were recorded while it ran. */
final class Calls {
  private final Evaluator evaluator;
  private final Steps steps;
  private final Execution at;
  private final List<CallSite> sites = new ArrayList<>();

  /** The first step that no part of the statement has accounted for. */
  private int next;

  Calls(Evaluator evaluator) {
    this.evaluator = evaluator;
    steps = evaluator.steps;
    at = evaluator.at;
    next = at.from() + 1;
  }

  List<CallSite> sites() {
    return sites;
  }

  int next() {
    return next;
  }

  void skipTo(int step) {
    next = step;
  }

  /** A value that is known, or else the field that an accessor seems to have read. */
  static @Nullable Value likelyValue(Source source) {
    return Lists.withoutHops(source) instanceof FromLibrary call && call.field() != null
        ? call.field().value()
        : source.value();
  }

  List<Source> call(Expr expr, boolean isList) {
    List<Named> operands = new ArrayList<>();
    List<Source> arguments = new ArrayList<>();
    String name = Invocation.shortName(expr.name());
    int first = expr.is(Expr.Kind.CALL) ? 0 : 1;
    if (first > 0) {
      Source head = evaluator.scalar(expr.kid(0));
      if (!expr.is(Expr.Kind.CODE_CALL)) {
        arguments.add(head);
        operands.addAll(evaluator.named(List.of(expr.kid(0)), List.of(head)));
      }
    }
    if (expr.is(Expr.Kind.DYNAMIC_METHOD_CALL)) {
      name = requireNonNullElse(Values.key(evaluator.scalar(expr.kid(first++)).value()), "");
    }
    arguments.addAll(evaluator.list(expr.kidsFrom(first), operands));
    List<Invocation> later = steps.invocations(at, next);
    Invocation callee = callee(expr, name, arguments, later);
    boolean isOwn = callee != null && callee.isDirect();
    CallSite site =
        new CallSite(at, expr, name, arguments, operands, callee, isOwn ? List.of() : later);
    if (callee != null && isOwn) {
      sites.add(site);
      return returnedBy(callee, isList);
    } else if (callee == null
        && later.isEmpty()
        && (isUsers(expr) || steps.hasUnreadCode(at, next))) {
      String words = "returned by " + name + ", whose steps were not found";
      return Evaluator.some(evaluator.made(Trail.Kind.UNCERTAIN, words, null), isList);
    }
    sites.add(site);
    Stored field = Accessors.fieldRead(evaluator, site);
    if (callee != null) {
      next = callee.end();
    }
    if (later.stream().anyMatch(call -> call.end() > at.until() && !call.isDirect())) {
      evaluator.storage.halt();
    }
    if (later.stream().anyMatch(call -> !call.isDirect())) {
      evaluator.storage.noteCall();
    }
    return Evaluator.some(new FromLibrary(site, field), isList && field == null);
  }

  private boolean isUsers(Expr call) {
    return call.is(Expr.Kind.CALL) && steps.isOwnSub(call.name());
  }

  /** A sub may run under another name than its own, as a closure or an AUTOLOAD does. */
  private @Nullable Invocation callee(
      Expr expr, String name, List<Source> arguments, List<Invocation> later) {
    boolean shares = expr.has(Expr.Flag.SHARES_ARGUMENTS);
    return later.stream()
        .filter(call -> call.name().equals(name) && (shares || fits(arguments, call, false)))
        .findFirst()
        .or(
            () ->
                later.stream()
                    .filter(call -> call.isDirect() && (name.isEmpty() || !isNamedHere(call)))
                    .filter(call -> shares || fits(arguments, call, true))
                    .filter(call -> !takesBlock(expr))
                    .findFirst())
        .orElse(null);
  }

  /** A compiled function that is given a sub calls it with no frame of its own between. */
  private static boolean takesBlock(Expr call) {
    return call.is(Expr.Kind.CALL) && call.kid(0).is(Expr.Kind.ANONYMOUS_SUB);
  }

  private boolean isNamedHere(Invocation call) {
    return at.statement()
        .nodes()
        .filter(node -> node.is(Expr.Kind.CALL) || node.is(Expr.Kind.METHOD_CALL))
        .anyMatch(node -> Invocation.shortName(node.name()).equals(call.name()));
  }

  private boolean fits(List<Source> arguments, Invocation call, boolean mustCount) {
    Frame frame = steps.frame(call.entry(), call.depth());
    if (mustCount && Lists.isCounted(arguments) && frame.argumentCount() != arguments.size()) {
      return false;
    }
    for (int index = 0; index < Math.min(arguments.size(), frame.arguments().size()); index++) {
      Source given = arguments.get(index);
      if (given instanceof Several || given instanceof FromLibrary) {
        break;
      } else if (Values.differ(given.value(), Values.known(frame.arguments().get(index)))) {
        return false;
      }
    }
    return true;
  }

  private List<Source> returnedBy(Invocation callee, boolean isList) {
    while (callee.end() <= at.until() && steps.jumpTo(callee.end()).isPresent()) {
      callee = steps.invocation(callee.end(), true);
    }
    next = callee.end();
    if (callee.end() > at.until()) {
      evaluator.storage.halt();
    }
    evaluator.storage.noteCall();
    return results(steps, callee, isList);
  }

  static List<Source> results(Steps steps, Invocation call, boolean isList) {
    StepSnapshot.Event event = steps.returned(call).orElse(null);
    if (event == null || (!isList && event.count() != 1)) {
      return Evaluator.some(new Returned(call, Lists.UNKNOWN, Lists.UNKNOWN, null), isList);
    }
    List<Value> values = event.values();
    List<Source> known =
        IntStream.range(0, values.size())
            .<Source>mapToObj(
                index -> new Returned(call, index, event.count(), Values.known(values.get(index))))
            .toList();
    Source others = new Several(List.of(new Returned(call, Lists.UNKNOWN, event.count(), null)));
    return values.size() < event.count() ? Lists.join(known, List.of(others)) : known;
  }
}
