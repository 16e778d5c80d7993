package nacre.core.provenance;

import java.util.List;
import java.util.function.Supplier;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/**
 * Where a value came from.
 *
 * @param subject the Perl that was asked about
 * @param value none for an operand whose value was not recorded
 * @param hops how it was handed on, the latest first
 */
public record Trail(String subject, @Nullable Value value, List<Hop> hops, Origin origin) {
  /**
   * A statement that had the value.
   *
   * @param step counted from 0. A loop or a signature has no step of its own for each time that it
   *     runs, so that is the nearest
   * @param words what was done there, such as "assigned to $x"
   */
  public record Hop(int step, String file, int line, String words) {}

  /**
   * Where a trail ends.
   *
   * @param operands what a computation or a library's call was given
   */
  public record Origin(Kind kind, Hop hop, List<Operand> operands) {}

  /** How a value came to be. */
  public enum Kind {
    /** A constant, a constructor such as {@code [...]}, or a backslash. */
    LITERAL,
    COMPUTED,
    INPUT,
    LIBRARY,
    NEVER_ASSIGNED,
    /** The recording does not settle where it was before this. */
    UNCERTAIN
  }

  /** Something that went into a value, and whose own trail can be asked for. */
  public record Operand(String text, @Nullable Value value, Supplier<Trail> trail) {}
}
