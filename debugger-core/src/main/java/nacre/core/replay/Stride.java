package nacre.core.replay;

import nacre.protocol.data.Motion;

/** How far one move through a recording goes. */
public enum Stride {
  /** To the next statement, wherever it is. */
  STATEMENT,
  /** Over calls. */
  OVER,
  /** Out of the chosen frame: back to its call, or forward to after its return. */
  OUT,
  /** To a breakpoint or an exception, or else to the first or last step. */
  BREAKPOINT;

  /** The stride that goes as far as a motion of the live program would. */
  public static Stride of(Motion motion) {
    return switch (motion.kind()) {
      case STEP_IN -> STATEMENT;
      case STEP_OVER -> OVER;
      case STEP_OUT -> OUT;
      case CONTINUE -> BREAKPOINT;
    };
  }
}
