package nacre.core.provenance;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import nacre.core.code.ExprReader;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Compares recorded values, and works out the simplest operators. Null is a value not known. */
final class Values {
  static final Value UNDEF = ExprReader.UNDEF;

  /** An expression tree keeps no more of a constant than this. */
  private static final int LONGEST_CONSTANT = 200;

  private static final double PRINTED_PRECISION = 1e-14;

  private Values() {}

  /** Null for what stands in for a value that was not read. */
  static @Nullable Value known(@Nullable Value value) {
    if (value == null
        || value.kind() == Value.Kind.UNAVAILABLE
        || value.kind() == Value.Kind.TIED) {
      return null;
    }
    return value.kind() == Value.Kind.EMPTY_SLOT ? UNDEF : value;
  }

  static Value number(long number) {
    return new Value(Value.Kind.NUMBER, Long.toString(number), 0, Set.of(), null);
  }

  static Value string(String text) {
    return new Value(Value.Kind.STRING, text, 0, Set.of(), null);
  }

  /** The tree has decoded what is beyond ASCII, and perl may not have. */
  static @Nullable Value literal(Expr constant) {
    String text = constant.name();
    if (constant.is(Expr.Kind.NUMBER)) {
      return new Value(Value.Kind.NUMBER, text, 0, Set.of(), null);
    }
    return text.length() < LONGEST_CONSTANT && isAscii(text) ? string(text) : null;
  }

  private static boolean isAscii(String text) {
    return text.chars().allMatch(each -> each < 128);
  }

  static boolean differ(@Nullable Value one, @Nullable Value other) {
    return one != null && other != null && !isSame(one, other);
  }

  static boolean isSame(@Nullable Value one, @Nullable Value other) {
    if (one == null || other == null) {
      return false;
    } else if (one.target() != null || other.target() != null) {
      return one.target() != null
          && other.target() != null
          && one.target().address() == other.target().address();
    } else if (isUndef(one) || isUndef(other)) {
      return isUndef(one) && isUndef(other);
    } else if (one.isTruncated() || other.isTruncated()) {
      return length(one) == length(other)
          && (one.text().startsWith(other.text()) || other.text().startsWith(one.text()));
    }
    return one.text().equals(other.text()) || isSameFraction(one, other);
  }

  private static long length(Value value) {
    return value.isTruncated() ? value.length() : value.text().codePoints().count();
  }

  private static boolean isSameFraction(Value one, Value other) {
    String fraction = "-?\\d+(\\.\\d+(e[-+]?\\d+)?|e[-+]?\\d+)";
    return one.kind() == Value.Kind.NUMBER
        && other.kind() == Value.Kind.NUMBER
        && one.text().matches(fraction)
        && other.text().matches(fraction)
        && Math.abs(Double.parseDouble(one.text()) / Double.parseDouble(other.text()) - 1)
            < PRINTED_PRECISION;
  }

  static boolean isUndef(@Nullable Value value) {
    return value != null && value.kind() == Value.Kind.UNDEF;
  }

  /** Whether two such values are unlikely to be equal by chance. */
  static boolean isDistinctive(@Nullable Value value) {
    return value != null && (value.target() != null || !value.text().matches("-?\\d?"));
  }

  static @Nullable String key(@Nullable Value value) {
    boolean isPlain =
        value != null
            && (value.kind() == Value.Kind.STRING || value.kind() == Value.Kind.NUMBER)
            && !value.isTruncated();
    return value != null && isPlain ? value.text() : null;
  }

  static @Nullable Long integer(@Nullable Value value) {
    String text = key(value);
    return text != null && text.matches("-?\\d{1,9}") ? Long.valueOf(text) : null;
  }

  static Optional<Boolean> truth(@Nullable Value value) {
    if (value == null) {
      return Optional.empty();
    }
    Referent target = value.target();
    return target != null
        ? Optional.of(true).filter(yes -> target.overloadedBy() == null)
        : Optional.of(!value.text().isEmpty() && !value.text().equals("0"));
  }

  static Value bool(boolean isTrue) {
    return isTrue ? number(1) : string("");
  }

  /** What an operator or a builtin gives, where that is beyond doubt. */
  static @Nullable Value apply(String name, List<Source> operands) {
    Value left = operands.isEmpty() ? null : operands.get(0).value();
    if (left == null) {
      return null;
    } else if (name.equals(".")) {
      List<String> parts =
          operands.stream().flatMap(part -> Stream.ofNullable(key(part.value()))).toList();
      String text = String.join("", parts);
      return parts.size() == operands.size() && isAscii(text) ? string(text) : null;
    }
    return operands.size() == 1 ? unary(name, left) : binary(name, left, operands.get(1).value());
  }

  private static @Nullable Value unary(String name, Value value) {
    Referent target = value.target();
    return switch (name) {
      case "!" -> truth(value).map(isTrue -> bool(!isTrue)).orElse(null);
      case "defined" -> bool(!isUndef(value));
      case "ref" ->
          value.kind() == Value.Kind.REFERENCE && target != null
              ? string(requireNonNullElse(target.className(), target.type()))
              : string("");
      case "++" -> binary("+", isUndef(value) ? number(0) : value, number(1));
      case "--" -> binary("-", isUndef(value) ? number(0) : value, number(1));
      case "-" -> binary("-", number(0), value);
      default -> null;
    };
  }

  private static @Nullable Value binary(String name, Value left, @Nullable Value right) {
    String text = key(left);
    if (name.matches("eq|ne") && text != null && key(right) != null) {
      return bool(text.equals(key(right)) == name.equals("eq"));
    }
    Long one = integer(left);
    Long other = integer(right);
    if (one == null || other == null) {
      return null;
    }
    int order = one.compareTo(other);
    return switch (name) {
      case "+" -> number(one + other);
      case "-" -> number(one - other);
      case "*" -> number(one * other);
      case "%" -> one < 0 || other <= 0 ? null : number(one % other);
      case "==" -> bool(order == 0);
      case "!=" -> bool(order != 0);
      case "<" -> bool(order < 0);
      case ">" -> bool(order > 0);
      case "<=" -> bool(order <= 0);
      case ">=" -> bool(order >= 0);
      default -> null;
    };
  }
}
