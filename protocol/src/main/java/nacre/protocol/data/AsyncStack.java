package nacre.protocol.data;

import java.util.List;

/**
 * The frames that were on the stack when a callback was scheduled. They have no variables now.
 *
 * @param frames innermost first; the first is the call that took the callback, or the async sub
 *     itself
 * @param repeated the same sub was also scheduled elsewhere, so this is only the latest time
 */
public record AsyncStack(Kind kind, List<Frame> frames, boolean repeated) {
  /** How the sub came to be run later. */
  public enum Kind {
    CALLBACK,
    AWAIT
  }

  public AsyncStack {
    frames = List.copyOf(frames);
  }

  /** The frames that led to the first. */
  public List<Frame> callers() {
    return frames.subList(1, frames.size());
  }
}
