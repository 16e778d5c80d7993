package nacre.protocol.data;

import org.jspecify.annotations.Nullable;

/**
 * How far to let the program run.
 *
 * @param until for {@link Kind#CONTINUE}, a place to stop at once
 * @param expression for a step in or over, Perl to step through in place of the next statement
 * @param frame the frame to step out of, or to evaluate the expression in
 */
public record Motion(Kind kind, @Nullable Site until, @Nullable String expression, int frame) {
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

  public static Motion runTo(Site site) {
    return new Motion(Kind.CONTINUE, site, null, 0);
  }
}
