package nacre.core.explain.cause;

import java.util.Optional;
import nacre.protocol.data.Expr;
import nacre.protocol.data.Expr.Kind;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * The value that perl complained of.
 *
 * @param value none for a reference that cannot be read, such as what a call returned
 */
record Suspect(Term term, Use use, @Nullable Value value) {
  /** What the statement needed it to be. */
  enum Use {
    OBJECT("an object", ""),
    HASH("a hash", "%"),
    ARRAY("an array", "@"),
    CODE("a sub", "&"),
    SCALAR("a scalar", "$"),
    CLASS("a class name", ""),
    NUMBER("a number", ""),
    DEFINED("a value", "");

    final String noun;
    final String sigil;

    Use(String noun, String sigil) {
      this.noun = noun;
      this.sigil = sigil;
    }

    boolean isDereference() {
      return !sigil.isEmpty();
    }

    boolean needsReference() {
      return isDereference() || this == OBJECT;
    }

    boolean accepts(Value value) {
      Referent target = value.target();
      return switch (this) {
        case OBJECT -> target != null && target.className() != null;
        case CLASS -> value.kind() == Value.Kind.STRING && Words.classOf(value).isPresent();
        case NUMBER ->
            target == null
                && value.text().matches("\\s*[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?\\s*");
        case DEFINED -> value.kind() != Value.Kind.UNDEF;
        default -> target != null && target.type().replace("REF", "SCALAR").equals(name());
      };
    }
  }

  boolean isUndef() {
    return value != null && value.kind() == Value.Kind.UNDEF;
  }

  /** Whether it is a string or a number. */
  boolean isText() {
    return value != null
        && (value.kind() == Value.Kind.STRING || value.kind() == Value.Kind.NUMBER);
  }

  boolean isReference() {
    return value == null || value.target() != null;
  }

  String text() {
    return value == null ? "" : value.text();
  }

  Optional<Referent> referent() {
    return Optional.ofNullable(value).map(Value::target);
  }

  /** False for an expression that cannot have given this value. */
  boolean mayComeFrom(Expr node) {
    Expr value = node.is(Kind.RETURN) && node.kids().size() == 1 ? node.kid(0) : node;
    if (Nodes.isConstant(value)) {
      return isText() && value.name().startsWith(text());
    } else if (value.is(Kind.BUILTIN, "bless") || Nodes.referenceType(value).isPresent()) {
      return isReference();
    } else if (value.is(Kind.BUILTIN, "undef")
        || (value.is(Kind.RETURN) && value.kids().isEmpty())) {
      return isUndef();
    }
    return !value.is(Kind.INTERPOLATION) || isText();
  }
}
