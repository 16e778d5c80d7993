package nacre.protocol.heap;

import org.jspecify.annotations.Nullable;

/**
 * One of the subs that run when a method is called.
 *
 * @param kind before, around, original or after
 * @param code for an attribute's sub, the attribute's name in the package that declared it, with
 *     the place of that if it is known
 * @param attribute the attribute of Moose or Moo that generated it
 */
public record MethodPart(String kind, ClassFacts.Code code, @Nullable String attribute) {
  /** Whether it is the method itself, and not a modifier. */
  public boolean isOriginal() {
    return kind.equals("original");
  }
}
