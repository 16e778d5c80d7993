package nacre.core.summary;

import com.google.gson.annotations.SerializedName;
import org.jspecify.annotations.Nullable;

/**
 * How a user wants the objects of a class shown, and those of its subclasses.
 *
 * @param template text with fields in braces, such as <code>#{id} for {customer.name}</code>
 * @param perl code that makes the text from the object in {@code $_}. It runs in the program
 */
public record ClassRule(@Nullable String template, @Nullable String perl, @Nullable Drawing graph) {
  public static final ClassRule NONE = new ClassRule(null, null, null);

  /** How the graph draws an object, in place of the usual way. */
  public enum Drawing {
    /** As an open card, even if it has a summary or belongs to an installed module. */
    @SerializedName("open")
    OPEN,
    /** As a closed card. */
    @SerializedName("leaf")
    LEAF,
    /** Not at all. */
    @SerializedName("hidden")
    HIDDEN
  }
}
