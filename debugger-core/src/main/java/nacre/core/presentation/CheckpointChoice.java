package nacre.core.presentation;

import java.util.List;
import java.util.Optional;
import nacre.core.selection.Selection;
import nacre.core.selection.Timeline;
import nacre.core.session.Checkpoint;
import nacre.core.session.Checkpoints;
import nacre.core.session.Stop;
import nacre.core.session.Target;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;

/** The copy that a user means to go back to. Where there is none, the error says what there is. */
public record CheckpointChoice(Checkpoints checkpoints, Checkpoint checkpoint) {
  private static final int EVALS_SEARCHED = 100;

  /** The copies of the selected target, which must be stopped and keep some. */
  public static Checkpoints keptBy(Selection selection) {
    Stop stop = selection.stop();
    return kept(stop.target().or(selection::target));
  }

  /** The stop so many before the present one. */
  public static CheckpointChoice stopsAgo(Selection selection, int count) {
    Checkpoints kept = keptBy(selection);
    List<Checkpoint> earlier = kept.earlier();
    if (count == 0) {
      return new CheckpointChoice(
          kept, kept.present().orElseThrow(() -> missing("No copy was kept at this stop.")));
    } else if (earlier.isEmpty()) {
      throw missing("No copy has been kept at an earlier stop.");
    } else if (count > earlier.size()) {
      throw missing(
          "The earliest stop that has a copy is "
              + place(earlier.get(earlier.size() - 1).location())
              + ": rewind "
              + earlier.size()
              + ".");
    }
    return new CheckpointChoice(kept, earlier.get(count - 1));
  }

  /** The recorded step on show, or in the present the last stop. */
  public static CheckpointChoice shownOrLast(Selection selection) {
    Optional<Timeline> past = selection.timeline().filter(Timeline::isPast);
    if (past.isEmpty()) {
      return stopsAgo(selection, 1);
    }
    Checkpoints kept = keptBy(selection);
    return new CheckpointChoice(
        kept,
        kept.atStep(past.get().position())
            .orElseThrow(
                () -> missing("No copy was kept at this step. 'rewind list' shows those kept.")));
  }

  /** The start of the call that a frame of a live stop is part of. */
  public static CheckpointChoice callOf(Stop stop, int frame) {
    if (stop.target().isEmpty()) {
      throw stop.unsupported();
    }
    Checkpoints kept = kept(stop.target());
    Frame call =
        stop.state().stack(frame, EVALS_SEARCHED).frames().stream()
            .filter(each -> each.kind() != Frame.Kind.EVAL_BLOCK)
            .filter(each -> each.kind() != Frame.Kind.EVAL_STRING)
            .findFirst()
            .filter(each -> each.kind() == Frame.Kind.SUB)
            .orElseThrow(
                () ->
                    missing(
                        "This frame is not in a sub, so it has no call to retry."
                            + lastStop(kept)));
    Optional<Checkpoints.Call> nearest = kept.nearestCall(call.index());
    if (nearest.isPresent() && nearest.get().frame() == call.index()) {
      return new CheckpointChoice(kept, nearest.get().checkpoint());
    }
    String outer =
        nearest
            .map(found -> stop.state().stack(found.frame(), 1).frames().get(0))
            .map(
                its -> " The call of " + FrameName.of(its) + " has one: frame " + its.index() + ".")
            .orElse("");
    throw missing(
        "No copy was kept at this call of "
            + FrameName.of(call)
            + (call.library() ? ", which is library code." : ".")
            + outer
            + lastStop(kept));
  }

  /** Why the call of a frame cannot begin again; none if it can. */
  public static Optional<String> obstacleToRetry(Stop stop, int frame) {
    try {
      callOf(stop, frame);
      return Optional.empty();
    } catch (DebugException noCopy) {
      return Optional.of("It cannot be started again. " + noCopy.getMessage());
    }
  }

  /** Such as {@code lib/Dog.pm:12}. */
  public static String place(Location location) {
    return location.file() + ":" + location.line();
  }

  /** Goes back to it, and returns before the target has stopped there. */
  public void rewind() {
    checkpoints.rewind(checkpoint);
  }

  private static String lastStop(Checkpoints kept) {
    return kept.earlier().stream()
        .findFirst()
        .map(found -> " The last stop, at " + place(found.location()) + ", has a copy: rewind.")
        .orElse("");
  }

  private static Checkpoints kept(Optional<Target> target) {
    Checkpoints kept =
        target
            .flatMap(Target::checkpoints)
            .orElseThrow(() -> missing("Nacre can go back only in a live program."));
    kept.requireKept();
    return kept;
  }

  private static DebugException missing(String message) {
    return new DebugException(DebugException.Code.INVALID, message);
  }
}
