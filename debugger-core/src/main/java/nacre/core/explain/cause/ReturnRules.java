package nacre.core.explain.cause;

import java.util.List;
import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** A sub that returns something else than was meant. */
final class ReturnRules implements Trace.Rules {
  private final Scene scene;

  ReturnRules(Scene scene) {
    this.scene = scene;
  }

  @Override
  public Optional<Mistake> at(Hop hop, Suspect suspect) {
    Term term = hop.term();
    if (Nodes.isCall(term.expr())) {
      return neverReturns(term, suspect);
    } else if (hop.via() != Hop.Via.RETURNED) {
      return Optional.empty();
    }
    return Calls.fallsThrough(term.expr()) ? fallsThrough(term) : lastStatement(hop, suspect);
  }

  private Optional<Mistake> fallsThrough(Term end) {
    if (Nodes.isLoop(end.expr())) {
      return end.blame(
          "%s ends with this loop, and no `return` follows it. A loop has no value: return the result after it.",
          end.subName());
    }
    return end.blame(
        "No `return` runs when %s is %s, so %s returns the value of that condition, the last thing that it worked out. Add a `return` for that case.",
        end.kid(0), end.expr().name().equals("if") ? "false" : "true", end.subName());
  }

  /** It ends with a statement that is there for its effect. */
  private Optional<Mistake> lastStatement(Hop hop, Suspect suspect) {
    Term last = hop.term();
    Expr node = last.expr();
    boolean isEffect =
        (node.is(Kind.ASSIGNMENT) && !node.kid(0).has(Flag.DECLARED))
            || (node.is(Kind.OPERATOR) && node.name().matches("\\+\\+|--"))
            || (node.is(Kind.MATCH) && !node.name().equals("m") && !node.has(Flag.COPIES))
            || (node.is(Kind.BUILTIN)
                && node.name().matches("print|printf|say|push|unshift|close|chomp|warn"));
    boolean isGetter =
        node.is(Kind.ASSIGNMENT)
            && (suspect.use() != Suspect.Use.OBJECT
                || (!node.name().equals("=") && suspect.isReference()));
    if (!isEffect
        || (isGetter
            && !last.subName().equals("`new`")
            && ((suspect.use() != Suspect.Use.HASH && suspect.use() != Suspect.Use.ARRAY)
                || suspect.isUndef()
                || node.kid(0).is(Kind.VARIABLE)))) {
      return Optional.empty();
    }
    String meant =
        scene.nodesBeside(last).anyMatch(each -> each.expr().is(Kind.VARIABLE, "$self"))
                && (suspect.use() == Suspect.Use.OBJECT || last.subName().equals("`new`"))
            ? "`return $self`"
            : "a `return` of the result";
    return last.blame(
        "%s has no `return`, so it returns the value of its last statement, %s. End it with %s.",
        last.subName(), last, meant);
  }

  /** When the way it ended is not known, but each way is as bad. */
  private Optional<Mistake> neverReturns(Term call, Suspect suspect) {
    List<Term> results = scene.calls.results(call);
    if (results.size() < 2 || results.stream().anyMatch(each -> each.expr().is(Kind.RETURN))) {
      return Optional.empty();
    }
    List<Optional<Mistake>> faults =
        results.stream()
            .filter(each -> !Calls.fallsThrough(each.expr()))
            .map(each -> lastStatement(new Hop(Hop.Via.RETURNED, each, 0), suspect))
            .toList();
    return !faults.isEmpty() && faults.stream().allMatch(Optional::isPresent)
        ? faults.get(faults.size() - 1)
        : Optional.empty();
  }
}
