package nacre.protocol.data;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far to let the program run.
 *
 * @param until for {@link Kind#CONTINUE}, a place to stop at once
 * @param expression for a step in or over, Perl to step through in place of the next statement
 * @param frame the frame to step out of, or to evaluate the expression in
 * @param overBlocks for a step over, that it does not end in a one-line block of {@code map},
 *     {@code grep} or {@code sort}, or in a dereference
 * @param calls for such a step, the numbers of some {@link StatementCalls}, counted from 1. It
 *     enters the first of them that is reached.
 */
public record Motion(
    Kind kind,
    @Nullable Site until,
    @Nullable String expression,
    int frame,
    boolean overBlocks,
    List<Integer> calls) {
  /** The sorts of motion. */
  public enum Kind {
    CONTINUE,
    STEP_IN,
    STEP_OVER,
    STEP_OUT
  }

  public static final Motion CONTINUE = new Motion(Kind.CONTINUE, null, null, 0);
  public static final Motion STEP_IN = new Motion(Kind.STEP_IN, null, null, 0);
  public static final Motion STEP_OVER = new Motion(Kind.STEP_OVER, null, null, 0);
  public static final Motion STEP_OUT = new Motion(Kind.STEP_OUT, null, null, 0);

  /** The step over of the window and the editors. */
  public static final Motion STEP_OVER_BLOCKS =
      new Motion(Kind.STEP_OVER, null, null, 0, true, List.of());

  public Motion {
    calls = List.copyOf(calls);
  }

  public Motion(Kind kind, @Nullable Site until, @Nullable String expression, int frame) {
    this(kind, until, expression, frame, false, List.of());
  }

  public static Motion into(List<Integer> calls) {
    return new Motion(Kind.STEP_OVER, null, null, 0, true, calls);
  }

  public static Motion runTo(Site site) {
    return new Motion(Kind.CONTINUE, site, null, 0);
  }
}
