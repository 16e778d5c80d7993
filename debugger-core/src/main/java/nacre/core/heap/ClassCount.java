package nacre.core.heap;

import java.util.Locale;

/**
 * The live objects of one class.
 *
 * @param change since the last earlier stop at which objects were counted; 0 at the first count
 * @param leaked how many of them nothing but a cycle keeps alive
 * @param own whether the class is the user's, and not an installed one
 */
public record ClassCount(String className, int live, int change, int leaked, boolean own) {
  /** Such as {@code +2}; empty for no change. */
  public String changeText() {
    return change == 0 ? "" : String.format(Locale.ROOT, "%+d", change);
  }
}
