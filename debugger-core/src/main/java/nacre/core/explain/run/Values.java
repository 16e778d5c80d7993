package nacre.core.explain.run;

import java.util.regex.Pattern;
import nacre.core.explain.cause.Words;
import nacre.protocol.data.Mark;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;

/** Questions about a recorded value. */
final class Values {
  /** As perl prints a reference. */
  static final Pattern ADDRESS =
      Pattern.compile("(?:[\\w:]+=)?(ARRAY|HASH|CODE|GLOB|SCALAR|REF)\\(0x\\p{XDigit}+\\)");

  private static final Pattern NUMBER =
      Pattern.compile("\\s*[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?\\s*");

  private Values() {}

  static boolean isUndef(Value value) {
    return value.kind() == Value.Kind.UNDEF;
  }

  /** Undef, or an array or hash with nothing in it. */
  static boolean isEmpty(Value value) {
    return isUndef(value) || (value.kind() == Value.Kind.AGGREGATE && size(value) == 0);
  }

  static boolean isPlain(Value value) {
    return value.kind() == Value.Kind.STRING || value.kind() == Value.Kind.NUMBER;
  }

  static boolean isFalse(Value value) {
    return isUndef(value) || (isPlain(value) && value.text().matches("0?"));
  }

  static boolean isNumber(Value value) {
    return isPlain(value) && NUMBER.matcher(value.text()).matches();
  }

  static double number(Value value) {
    return Double.parseDouble(value.text().strip());
  }

  /** Text that counts as 0 only because it does not begin as a number does. */
  static boolean isWord(Value value) {
    return value.kind() == Value.Kind.STRING
        && !value.marks().contains(Mark.DUAL)
        && value.text().matches("(?is)\\s*(?!inf|nan)\\p{L}.*");
  }

  static boolean isReference(Value value) {
    return value.kind() == Value.Kind.REFERENCE;
  }

  static boolean isObject(Value value) {
    return isReference(value) && Words.classOf(value).isPresent();
  }

  /** Whether it refers to an unblessed array or hash, as {@code reftype} names them. */
  static boolean refersTo(Value value, String type) {
    Referent target = value.target();
    return isReference(value)
        && target != null
        && target.className() == null
        && target.type().equals(type);
  }

  static long size(Value value) {
    return value.target() == null ? 0 : value.target().size();
  }

  static long id(Value value) {
    return value.target() == null ? 0 : value.target().id();
  }
}
