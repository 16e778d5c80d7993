package nacre.core.heap;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The measures of one process's heap. A target that has called {@code exec} is another process, and
 * starts afresh.
 */
public final class MemoryHistory {
  /** The totals at one stop. Stops at which the heap was measured are numbered from 1. */
  public record Sample(int number, String place, long traced, long resident) {}

  private static final int SAMPLES_KEPT = 200;

  private final Deque<Sample> samples = new ArrayDeque<>();
  private @Nullable MemoryProfile latest;
  private @Nullable MemoryProfile earlier;
  private @Nullable MemoryProfile marked;

  MemoryHistory() {}

  /** Another measure at the same stop takes the place of the last. */
  synchronized void add(MemoryProfile profile, boolean atSameStop) {
    if (latest != null && !latest.process.equals(profile.process)) {
      samples.clear();
      latest = null;
      marked = null;
    }
    if (atSameStop && !samples.isEmpty()) {
      samples.removeLast();
    } else {
      earlier = latest;
    }
    latest = profile;
    samples.add(
        new Sample(
            samples.isEmpty() ? 1 : samples.getLast().number + 1,
            profile.place(),
            profile.traced(),
            profile.resident()));
    if (samples.size() > SAMPLES_KEPT) {
      samples.removeFirst();
    }
  }

  /** The latest stops, oldest first. */
  public synchronized List<Sample> samples() {
    return List.copyOf(samples);
  }

  /** The last measure at a stop before that of the latest. */
  public synchronized Optional<MemoryProfile> atEarlierStop() {
    return Optional.ofNullable(earlier);
  }

  /**
   * Marks the latest measure as one that the user has asked for, and returns the one that was
   * marked before.
   */
  public synchronized Optional<MemoryProfile> mark() {
    Optional<MemoryProfile> last = Optional.ofNullable(marked);
    marked = latest;
    return last;
  }
}
