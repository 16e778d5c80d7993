package nacre.core.value;

import java.util.regex.Pattern;
import nacre.protocol.data.Slot;
import org.jspecify.annotations.Nullable;

/**
 * Perl that leads to a value.
 *
 * @param stem what a subscript is added to, to reach one of the value's parts
 * @param isAssignable whether a tree may offer to assign to it
 */
public record PerlPath(String text, String stem, boolean isAssignable) {
  private static final Pattern AGGREGATE = Pattern.compile("(?U)[@%](?:[\\w:]+|[-+!])");
  private static final Pattern SCALAR = Pattern.compile("(?U)\\$(?:[\\w:]+|@)");

  private PerlPath(String text, String stem) {
    this(text, stem, true);
  }

  /** The path of a variable or of any expression. */
  public static PerlPath of(String perl) {
    if (AGGREGATE.matcher(perl).matches()) {
      return new PerlPath(perl, "$" + perl.substring(1));
    }
    return new PerlPath(perl, SCALAR.matcher(perl).matches() ? perl + "->" : "(" + perl + ")->");
  }

  public PerlPath readOnly() {
    return new PerlPath(text, stem, false);
  }

  /** The path of a part, where Perl can say it. */
  public @Nullable PerlPath child(Slot slot) {
    return switch (slot.role()) {
      case KEY -> subscripted(PerlText.keySubscript(slot.name()));
      case INDEX -> subscripted("[" + slot.name() + "]");
      case TARGET -> new PerlPath("${" + text + "}", "${" + text + "}->");
      case CAPTURED, FIELD, TIE, GLOB_SLOT -> null;
    };
  }

  private PerlPath subscripted(String subscript) {
    return new PerlPath(stem + subscript, stem + subscript);
  }
}
