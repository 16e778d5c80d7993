package nacre.protocol.data;

import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one scalar holds, read without running any of the program's code.
 *
 * @param text the number or string, a glob's name ({@code *main::STDOUT}), or the class behind a
 *     tie. Each byte of a byte string is one char below 256.
 * @param length the whole string's length in characters when {@code text} is only its start, else 0
 * @param target what a reference points to; also the array, hash, glob or tie object itself
 */
public record Value(
    Kind kind, String text, long length, Set<Mark> marks, @Nullable Referent target) {
  /** The sorts of thing a scalar can hold. */
  public enum Kind {
    UNDEF,
    NUMBER,
    STRING,
    REFERENCE,
    GLOB,
    /** A tied scalar, not fetched. The target is the object behind the tie. */
    TIED,
    /** An array, hash or sub that a variable names directly, with no reference between. */
    AGGREGATE,
    /** An array element that does not exist. */
    EMPTY_SLOT,
    /** Perl no longer has it: a freed argument, or a variable that was not captured. */
    UNAVAILABLE
  }

  /** The agent leaves out empty text and marks. */
  public Value {
    text = Objects.requireNonNullElse(text, "");
    marks = marks == null ? Set.of() : Set.copyOf(marks);
  }

  public static Value referenceTo(Referent referent) {
    return new Value(Kind.REFERENCE, "", 0, Set.of(), referent);
  }

  public boolean isTruncated() {
    return length > 0;
  }
}
