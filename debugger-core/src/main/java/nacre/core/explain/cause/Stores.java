package nacre.core.explain.cause;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.code.ProgramCode;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Flag;
import nacre.protocol.data.Expr.Kind;

/** Finds the code that puts values into arrays and hashes. */
final class Stores {
  private final ProgramCode code;
  private final Variables variables;

  Stores(ProgramCode code, Variables variables) {
    this.code = code;
    this.variables = variables;
  }

  private Stream<Term> nodes() {
    return code.own().flatMap(each -> Term.of(each, each.expr()).neighbours());
  }

  /**
   * The values that are written for a key, in any hash that may be this one. Named arguments count
   * only when nothing else has the key.
   */
  List<Term> ofKey(Term hash, String key) {
    List<Term> stored =
        nodes()
            .filter(each -> !Nodes.isCall(each.expr()))
            .flatMap(each -> valueFor(each, hash, key))
            .filter(value -> !Nodes.contains(value.expr(), hash.expr()))
            .toList();
    return stored.isEmpty()
        ? nodes()
            .filter(each -> Nodes.isCall(each.expr()))
            .flatMap(call -> paired(call, key))
            .toList()
        : stored;
  }

  private Stream<Term> valueFor(Term term, Term hash, String key) {
    Expr node = term.expr();
    if (node.is(Kind.ANONYMOUS_HASH)) {
      return hash.expr().is(Kind.VARIABLE) ? Stream.empty() : paired(term, key);
    } else if (!node.is(Kind.ASSIGNMENT)) {
      return Stream.empty();
    }
    Term target = term.kid(0);
    if (target.expr().is(Kind.LIST)) {
      return mayBe(target.kid(0), hash) ? paired(term.kid(1), key) : Stream.empty();
    }
    boolean isKey =
        target.expr().is(Kind.ELEMENT)
            && target.expr().kid(1).is(Kind.STRING, key)
            && mayBe(target.kid(0), hash);
    return isKey ? Stream.of(node.name().equals("=") ? term.kid(1) : term) : Stream.empty();
  }

  private boolean mayBe(Term written, Term hash) {
    return written.expr().sigil().equals("%")
        && (hash.expr().is(Kind.VARIABLE)
            ? variables.isSame(hash, written)
            : !written.expr().is(Kind.VARIABLE)
                || variables.writes(written).stream()
                    .anyMatch(write -> write.by().is(Kind.REFERENCE)));
  }

  private static Stream<Term> paired(Term list, String key) {
    List<Expr> items = list.expr().kids();
    int first = Nodes.isMethodCall(list.expr()) ? 1 : 0;
    return IntStream.range(first, items.size() - 1)
        .filter(
            at ->
                items.get(at).is(Kind.STRING, key)
                    && (items.get(at).has(Flag.BAREWORD) || (at - first) % 2 == 0))
        .mapToObj(at -> list.kid(at + 1));
  }

  /** The assignments and pushes that fill an array or hash, or an element with any index. */
  List<Term> fillers(Term container) {
    return nodes()
        .filter(
            each ->
                each.expr().is(Kind.ASSIGNMENT)
                    || each.expr().is(Kind.BUILTIN, "push")
                    || each.expr().is(Kind.BUILTIN, "unshift"))
        .filter(
            each ->
                Nodes.items(each.expr().kid(0)).stream()
                    .map(target -> target.is(Kind.ELEMENT) ? target.kid(0) : target)
                    .anyMatch(target -> isAlike(each.with(target), container)))
        .filter(each -> !each.expr().kid(1).is(Kind.LIST) || !each.expr().kid(1).kids().isEmpty())
        .toList();
  }

  private boolean isAlike(Term written, Term container) {
    return container.expr().is(Kind.VARIABLE)
        ? variables.isSame(container, written)
        : Nodes.same(written.expr(), container.expr());
  }

  /** The values that a filler puts in. */
  static List<Expr> contents(Expr filler) {
    return filler.is(Kind.ASSIGNMENT) ? Nodes.items(filler.kid(1)) : filler.kidsFrom(1);
  }
}
