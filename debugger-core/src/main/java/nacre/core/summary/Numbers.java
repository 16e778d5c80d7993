package nacre.core.summary;

import static java.util.Objects.requireNonNullElse;
import static nacre.core.summary.Field.expect;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import nacre.protocol.data.Value;

/** Summaries of booleans and big numbers. */
final class Numbers {
  private static final String CALC = "Math::BigInt::Calc";

  /** A number with more zeros than this is written with an exponent. */
  private static final int MOST_ZEROS = 40;

  private Numbers() {}

  static Summary bool(Field object) {
    String stored = object.target().raw();
    expect(stored.matches("[01]?"));
    return new Summary(Summary.Kind.BOOLEAN, Boolean.toString(stored.equals("1")), List.of());
  }

  static Summary bigInt(Field object) {
    return signed(object, () -> digits(object.get("value")));
  }

  static Summary bigFloat(Field object) {
    return signed(
        object,
        () -> {
          String exponent = object.get("_es").raw() + digits(object.get("_e"));
          expect(exponent.matches("[-+]\\d+"));
          String mantissa = digits(object.get("_m"));
          boolean isNear =
              exponent.length() < 9
                  && Math.abs(Integer.parseInt(exponent))
                      <= MOST_ZEROS + (exponent.startsWith("-") ? mantissa.length() : 0);
          return isNear
              ? new BigDecimal(mantissa + "e" + exponent).toPlainString()
              : mantissa + "e" + exponent;
        });
  }

  static Summary bigRat(Field object) {
    return signed(
        object,
        () -> (digits(object.get("_n")) + "/" + digits(object.get("_d"))).replaceFirst("/1$", ""));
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
