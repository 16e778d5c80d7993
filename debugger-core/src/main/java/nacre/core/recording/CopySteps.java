package nacre.core.recording;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import nacre.core.code.Statement;
import nacre.protocol.data.StepSnapshot;
import org.jspecify.annotations.Nullable;

/**
 * Where in a growing recording each copy of the program was made, and so where a rewind leads. The
 * copies' ids rise with time. Those of stops are told, and any other is that of a call.
 */
final class CopySteps {
  private static final Rewound TO_START = new Rewound(0, true);

  private final NavigableMap<Integer, Rewound> ofStops = new TreeMap<>();

  /** Where the program has gone back to, until a step says so. */
  private @Nullable Rewound pending;

  private boolean isRetry;

  /** The last stop has a copy. If that stop is a step, it is the last of so many. */
  void keptAtStop(int copy, int steps, boolean isStep) {
    if (pending != null) {
      pending = new Rewound(pending.to(), true);
      isRetry = false;
    }
    ofStops.tailMap(copy, false).clear();
    ofStops.put(copy, pending != null ? pending : new Rewound(steps, !isStep || steps == 0));
  }

  void revived(int copy) {
    ofStops.tailMap(copy, false).clear();
    isRetry = !ofStops.containsKey(copy);
    Map.Entry<Integer, Rewound> last = ofStops.lastEntry();
    pending =
        last == null
            ? TO_START
            : isRetry ? new Rewound(last.getValue().to(), true) : last.getValue();
  }

  /** For the step that is about to be added, which has so many frames, and ends in these. */
  @Nullable Rewound take(Recording recording, int depth, List<StepSnapshot.Level> frames) {
    Rewound found = recording.size() == 0 ? null : pending;
    pending = null;
    return found != null && isRetry && wasInPlace(recording, depth, frames)
        ? entry(recording, depth, found.to()).orElse(found)
        : found;
  }

  /** A call that has awaited was elsewhere on the stack, so its first step cannot be told. */
  private static boolean wasInPlace(
      Recording recording, int depth, List<StepSnapshot.Level> frames) {
    Activation last = Activation.atDepth(recording.moment(recording.size() - 1).stack(), depth);
    if (last == null || frames.isEmpty()) {
      return false;
    }
    StepSnapshot.Level retried = frames.get(frames.size() - 1);
    return last.call().called() == retried.called() && subOf(last.call()).equals(subOf(retried));
  }

  /** Without the place in an anonymous sub's name, which a reload may have changed. */
  private static String subOf(StepSnapshot.Level call) {
    return String.valueOf(call.location().sub()).replaceFirst("\\[.*", "");
  }

  /** The recording has lost so many of its first steps. */
  void forget(int steps) {
    ofStops.values().removeIf(place -> place.to() <= steps);
    ofStops.replaceAll((copy, place) -> place.without(steps));
  }

  /** The first step of the call that was last running at a depth, if that step was recorded. */
  private static Optional<Rewound> entry(Recording recording, int depth, int earliest) {
    CodeHistory code = new CodeHistory(recording);
    for (int step = recording.size() - 1; step >= earliest; step = recording.ledTo(step)) {
      RecordedState state = recording.state(step);
      if (state.depth() < depth) {
        break;
      } else if (state.depth() == depth
          && state.stop().thrown() == null
          && code.statement(step).filter(Statement::isFirstOfSub).isPresent()) {
        return Optional.of(new Rewound(step + 1, false));
      }
    }
    return Optional.empty();
  }
}
