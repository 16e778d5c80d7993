package nacre.protocol.data;

import org.jspecify.annotations.Nullable;

/**
 * A named variable and what it holds.
 *
 * @param name with its sigil: {@code $x}, {@code @list}, {@code %seen}, {@code &helper}
 * @param address of the variable itself, which a reference to it has as its target's id
 * @param home the package of an {@code our} or package variable
 * @param shadowed whether a later declaration of the same name hides it
 */
public record Variable(
    String name, Scope scope, long address, Value value, @Nullable String home, boolean shadowed) {
  /** How a variable comes to be visible. */
  public enum Scope {
    MY,
    STATE,
    OUR,
    /** Declared outside the running sub, which holds it. */
    CAPTURED,
    /** Declared outside the running sub, which does not use it. */
    OUTER,
    /** A field of a {@code feature 'class'} object. */
    FIELD,
    /** One of perl's own, such as {@code @_} and {@code $@}. */
    SPECIAL,
    PACKAGE
  }

  /** The name of one that has a home, with that package: {@code $main::x}. */
  public String qualifiedName() {
    return name.charAt(0) + home + "::" + name.substring(1);
  }
}
