package nacre.core.summary;

import static java.util.stream.Collectors.joining;

import java.util.Optional;
import java.util.stream.Stream;

/** Summaries of Test2's checks, which say what a test expects. */
final class Checks {
  /** Where each kind of check keeps what it was made from. */
  private static final String[] OPERANDS = {
    "input", "pattern", "inref", "items", "item", "checks", "expect"
  };

  private Checks() {}

  static Summary check(Field check, InnerText inner) {
    Field operand =
        Stream.of(OPERANDS)
            .map(check::find)
            .flatMap(Optional::stream)
            .findFirst()
            .orElseThrow(Field.UnknownLayout::new);
    String quantifier = check.find("_reduction").map(how -> how.text() + " of ").orElse("");
    return Summary.record(negation(check) + quantifier + inner.of(operand.value()))
        .withKeys(check, OPERANDS);
  }

  /** It only adds a line number to a value, so it needs no class beside that. */
  static Summary wildcard(Field check, InnerText inner) {
    return Summary.value(
        inner.of(check.slot("expect").orElseThrow(Field.UnknownLayout::new).value()));
  }

  /** The operators of Test2's own, such as {@code TRUE()}, only repeat the name. */
  static Summary custom(Field check) {
    String operator = check.get("operator").text();
    String before = operator.endsWith(")") || operator.equals("!exists") ? "" : operator + " ";
    return Summary.record(before + check.get("name").text()).withKeys(check, "code");
  }

  static Summary undef(Field check) {
    return Summary.record(negation(check) + "undef");
  }

  /** Each of its calls is an array of the method, the check and a name. */
  static Summary object(Field check, InnerText inner) {
    String calls =
        check.get("calls").all().stream()
            .map(call -> "->" + call.get("2").text() + ": " + inner.of(call.get("1").value()))
            .collect(joining(", "));
    String others = check.has("meta") || check.has("refcheck") ? "…" : "";
    return Summary.record(
            "{" + calls + (calls.isEmpty() || others.isEmpty() ? "" : ", ") + others + "}")
        .withKeys(check, "calls", "meta", "refcheck");
  }

  private static String negation(Field check) {
    return check.has("negate") ? "not " : "";
  }
}
