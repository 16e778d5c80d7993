package nacre.core.selection;

import java.util.Optional;
import nacre.core.recording.RecordedState;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.Motion;
import nacre.protocol.data.StopInfo;

/** The statement that has just run. */
public final class LastStatement {
  private LastStatement() {}

  /**
   * After a step over or out of a call it is the one that made the call. There is none if
   * statements have run unseen, unless the user stepped over them.
   */
  public static Optional<Location> of(Selection selection) {
    Timeline timeline = selection.timeline().filter(Timeline::coversTarget).orElse(null);
    int step = timeline == null ? 0 : timeline.position();
    if (timeline == null || step < 1 || step >= timeline.recording().size()) {
      return Optional.empty();
    }
    RecordedState now = timeline.recording().state(step);
    boolean stepped =
        !timeline.isPast()
            && !selection.hasGoneBack()
            && selection.lastMotion() != Motion.Kind.CONTINUE
            && selection.stop().info().reason() == StopInfo.Reason.STEP;
    if (now.followsGap() && !stepped) {
      return Optional.empty();
    }
    RecordedState before = timeline.recording().state(step - 1);
    boolean passedCalls = stepped && selection.lastMotion() != Motion.Kind.STEP_IN;
    return before
        .stack(passedCalls ? Math.max(0, before.depth() - now.depth()) : 0, 1)
        .frames()
        .stream()
        .findFirst()
        .map(Frame::location);
  }
}
