package nacre.protocol.data;

import org.jspecify.annotations.Nullable;

/**
 * One call that a statement makes.
 *
 * @param name a function's or method's, or the variable that holds the sub or the method. It is
 *     empty when another expression gives that.
 * @param sub the full name of the sub that it would run now, if that can be told without running
 *     anything
 */
public record StatementCall(Kind kind, String name, Body body, @Nullable String sub) {
  /** How the call is written. */
  public enum Kind {
    FUNCTION,
    METHOD,
    /** As in {@code $object->$method}. */
    DYNAMIC_METHOD,
    /** As in {@code $code->()}. */
    CODE
  }

  /** What the sub is made of. */
  public enum Body {
    PERL,
    XS,
    /** A constant, or a sub with no statement that perl reports. */
    EMPTY,
    UNKNOWN
  }
}
