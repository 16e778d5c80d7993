package nacre.protocol.data;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What will be the first to catch an exception.
 *
 * @param location where it is, unless there is none
 * @param library whether that is in a library
 * @param helper for {@link Kind#HELPER}, the sub that was called there
 */
public record Catcher(
    Kind kind, @Nullable Location location, boolean library, @Nullable String helper) {
  /** The sorts of catcher. */
  public enum Kind {
    NONE,
    EVAL,
    /** Perl's own {@code try} block. */
    TRY,
    /** A sub such as {@code Try::Tiny::try}, which has an eval for its caller's sake. */
    HELPER,
    /** A {@code do FILE}. */
    DO,
    /** An async sub, whose future then fails. */
    ASYNC,
    /** The eval that perl puts around a destructor. */
    DESTRUCTOR,
    /** An eval that XS code has put around a callback. */
    NATIVE
  }

  public Catcher {
    Objects.requireNonNull(kind);
    if (location != null) {
      Objects.requireNonNull(location.file());
      Objects.requireNonNull(location.packageName());
    }
  }
}
