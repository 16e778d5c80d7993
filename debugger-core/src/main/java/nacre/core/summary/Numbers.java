package nacre.core.summary;

import static java.util.Objects.requireNonNullElse;
import static nacre.core.summary.Field.expect;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;
import nacre.protocol.data.Value;

/** Summaries of booleans and big numbers. */
final class Numbers {
  private static final String CALC = "Math::BigInt::Calc";

  private static final int MOST_DIGITS = 150;
  private static final int MOST_INNER_DIGITS = 24;
  private static final int FEWEST_DIGITS = 16;
  private static final int MOST_PADDING = 1000;

  private Numbers() {}

  static Summary bool(Field object) {
    String stored = object.target().raw();
    expect(stored.matches("[01]?"));
    return new Summary(Summary.Kind.BOOLEAN, Boolean.toString(stored.equals("1")), List.of());
  }

  static Summary bigInt(Field object, InnerText inner) {
    return signed(object, () -> written(new BigDecimal(digits(object.get("value"))), inner));
  }

  static Summary bigFloat(Field object, InnerText inner) {
    return signed(
        object,
        () -> {
          String exponent = object.get("_es").raw() + digits(object.get("_e"));
          expect(exponent.matches("[-+]\\d{1,8}"));
          return written(
              padded(new BigDecimal(digits(object.get("_m")) + "e" + exponent), object), inner);
        });
  }

  static Summary bigRat(Field object) {
    return signed(
        object,
        () -> (digits(object.get("_n")) + "/" + digits(object.get("_d"))).replaceFirst("/1$", ""));
  }

  /**
   * A number that has been rounded is written with the zeros that its precision or accuracy asks
   * for.
   */
  private static BigDecimal padded(BigDecimal number, Field object) {
    long places =
        Stream.of("_p", "precision")
            .flatMap(key -> object.find(key).stream())
            .map(field -> -field.integer())
            .findFirst()
            .orElse(0L);
    long significant =
        Stream.of("_a", "accuracy")
            .flatMap(key -> object.find(key).stream())
            .map(Field::integer)
            .findFirst()
            .orElse(0L);
    long scale =
        Math.max(
            places,
            significant == 0 || number.signum() == 0
                ? 0
                : number.scale() + significant - number.precision());
    return scale > Math.max(0, number.scale()) && scale - number.scale() < MOST_PADDING
        ? number.setScale((int) scale, RoundingMode.UNNECESSARY)
        : number;
  }

  /** One that is too long for its place loses its last digits, and never its size. */
  private static String written(BigDecimal number, InnerText inner) {
    long length = Math.max(number.precision() - (long) Math.min(0, number.scale()), number.scale());
    if (length <= (inner.isOutermost() ? MOST_DIGITS : MOST_INNER_DIGITS)) {
      return number.toPlainString();
    }
    String digits = number.stripTrailingZeros().unscaledValue().toString();
    String rest = digits.substring(1, Math.min(digits.length(), FEWEST_DIGITS));
    return digits.charAt(0)
        + (rest.isEmpty() ? "" : "." + rest)
        + (digits.length() > FEWEST_DIGITS ? "…" : "")
        + "e"
        + (number.precision() - (long) number.scale() - 1);
  }

  private static Summary signed(Field object, Supplier<String> magnitude) {
    String sign = object.get("sign").raw();
    expect(sign.matches("[-+](inf)?|NaN"));
    return Summary.value(sign.replace("+", "") + (sign.length() == 1 ? magnitude.get() : ""));
  }

  /**
   * Calc and FastCalc keep groups of digits, the lowest first. How many make a group depends on the
   * perl, and the module has that in a variable.
   */
  private static String digits(Field groups) {
    String library = requireNonNullElse(groups.referent().className(), CALC);
    expect(groups.type().equals("ARRAY") && library.matches("Math::BigInt::(Fast)?Calc"));
    List<Field> all = groups.all();
    expect(!all.isEmpty());
    StringBuilder digits = new StringBuilder().append(all.get(all.size() - 1).integer());
    for (int i = all.size() - 2; i >= 0; i--) {
      String width =
          groups.loader().captured(CALC, "_str", "$BASE_LEN").map(Value::text).orElse("");
      expect(width.matches("[1-9]\\d?"));
      digits.append(String.format(Locale.ROOT, "%0" + width + "d", all.get(i).integer()));
    }
    expect(digits.chars().allMatch(Character::isDigit));
    return digits.toString();
  }
}
