package nacre.core.explain.cause;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import nacre.core.code.Mistake;
import nacre.core.value.PerlText;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Value;

/** An operator for numbers that is given text. */
final class OperatorRules implements Trace.Rules {
  private static final Map<String, String> FOR_STRINGS =
      Map.of("==", "eq", "!=", "ne", "<", "lt", ">", "gt", "<=", "le", ">=", "ge", "<=>", "cmp");

  private final Scene scene;

  OperatorRules(Scene scene) {
    this.scene = scene;
  }

  @Override
  public Optional<Mistake> at(Hop hop, Suspect suspect) {
    Term user = hop.term().parent().orElse(null);
    if (hop.via() != Hop.Via.START
        || suspect.use() != Suspect.Use.NUMBER
        || user == null
        || !suspect.text().matches("(?s).*[^\\d.].*")) {
      return Optional.empty();
    }
    String symbol = user.expr().name();
    List<Optional<Value>> operands =
        user.expr().kids().stream().map(kid -> scene.values.of(user.with(kid))).toList();
    boolean hasNumber =
        operands.stream().flatMap(Optional::stream).anyMatch(Suspect.Use.NUMBER::accepts);
    boolean hasText =
        user.expr().kids().stream()
            .anyMatch(
                kid ->
                    (kid.is(Kind.STRING) && !kid.name().matches("[-\\d.]+"))
                        || kid.is(Kind.INTERPOLATION));
    boolean isAllText =
        hasText
            || (!hasNumber
                && operands.stream().allMatch(Optional::isPresent)
                && !suspect.text().matches("(?s)\\s*[$€£]?\\d.*"));
    if (user.expr().is(Kind.ELEMENT)) {
      return user.blame(
          "Square brackets take a number. To look something up by name, use a hash and braces.");
    } else if (FOR_STRINGS.containsKey(symbol) && isAllText) {
      return user.blame(
          "`%s` compares numbers, and takes any such text for 0. To compare strings, use `%s`.",
          symbol, FOR_STRINGS.get(symbol));
    } else if (symbol.matches("\\+=?") && isAllText) {
      return user.blame(
          "`%s` adds numbers. To join strings, use `%s`.", symbol, symbol.replace('+', '.'));
    } else if (symbol.equals("*") && hop.expr().is(Kind.STRING)) {
      return user.blame("`*` multiplies numbers. To repeat a string, use `x`.");
    }
    return user.expr().is(Kind.OPERATOR)
            && hop.expr().is(Kind.OPERATOR, ".")
            && symbol.matches("[-+]")
        ? user.blame(
            "`.` and `%s` bind equally tightly, so the text is joined first, and the sum is done on that. Put the sum in parentheses.",
            symbol)
        : Optional.empty();
  }

  /** Perl does a simple comparison inside {@code sort} itself, and keeps no block for it. */
  Optional<Mistake> numericSort(Symptom symptom, List<Term> nodes) {
    return symptom.part(1).matches("sort|numeric comparison.*")
            && !symptom.part(0).matches("\\d.*|")
        ? nodes.stream()
            .findFirst()
            .flatMap(
                at ->
                    at.blame(
                        "`<=>` compares numbers, and takes text such as %s for 0. To sort strings, use `cmp`.",
                        PerlText.readableLiteral(symptom.part(0))))
        : Optional.empty();
  }
}
