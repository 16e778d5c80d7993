package nacre.core.replay;

import java.util.Optional;
import java.util.function.Supplier;
import nacre.core.recording.RecordedState;
import nacre.core.session.Attachments;
import nacre.core.session.Stop;
import nacre.core.session.Target;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.StopInfo;
import nacre.protocol.message.Inspect.Evaluate;
import org.jspecify.annotations.Nullable;

/** A recorded step, shown as a stop. Its state can be read. Perl runs only if it has a copy. */
public final class RecordedStop implements Stop {
  private final RecordedState state;
  private final StopInfo info;
  private final boolean hasPresent;
  private final @Nullable PastCopy copy;
  private final Attachments attachments = new Attachments();

  /**
   * @param hasPresent whether the program is still there, at a later step
   */
  public RecordedStop(RecordedState state, StopInfo info, boolean hasPresent) {
    this(state, info, hasPresent, null);
  }

  /**
   * @param openCopy gives a stop in a copy of the program as it was at this step, if one is kept
   */
  public RecordedStop(
      RecordedState state, StopInfo info, boolean hasPresent, @Nullable Supplier<Stop> openCopy) {
    this.copy = openCopy == null ? null : new PastCopy(state, openCopy);
    this.state = state;
    this.info = info;
    this.hasPresent = hasPresent;
  }

  /** The error for what only a live program can do. */
  public static DebugException needsProgram(boolean hasPresent) {
    return new DebugException(
        DebugException.Code.INVALID,
        hasPresent
            ? "That needs the live program, and this is the past. Go forward to the present first."
            : "That needs a live program, and this is a recording.");
  }

  @Override
  public StopInfo info() {
    return info;
  }

  @Override
  public RecordedState state() {
    return state;
  }

  @Override
  public Optional<Target> target() {
    return Optional.empty();
  }

  @Override
  public boolean can(Capability capability) {
    return false;
  }

  @Override
  public DebugException unsupported() {
    return needsProgram(hasPresent);
  }

  @Override
  public Evaluation evaluate(int frame, String perl, Evaluate.Mode mode) {
    return copy == null ? state.evaluate(frame, perl, mode) : copy.evaluate(frame, perl, mode);
  }

  @Override
  public Attachments attachments() {
    return attachments;
  }

  @Override
  public String toString() {
    return info.toString();
  }
}
