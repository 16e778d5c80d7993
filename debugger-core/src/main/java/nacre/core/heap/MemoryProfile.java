package nacre.core.heap;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What is kept of one measure of the heap, for a later one to be compared with. It is small however
 * large the heap.
 */
public final class MemoryProfile {
  private static final int LEVELS_KEPT = 8;
  private static final int VALUES_IN_LEVEL = 2000;

  final String process;
  private final String place;
  private final long traced;
  private final long resident;
  private final long leastKept;
  private final Map<String, Long> bytes = new HashMap<>();
  private final Map<String, Integer> counts = new HashMap<>();
  private final Map<Long, Long> largeValues = new HashMap<>();

  MemoryProfile(String place, RetainedSizes sizes, Stream<MemoryGroup> groups) {
    HeapSnapshot snapshot = sizes.graph.snapshot;
    this.place = place;
    process = snapshot.process();
    traced = sizes.retained(sizes.graph.top);
    resident = snapshot.resident;
    leastKept = 1 + traced / VALUES_IN_LEVEL;
    groups.forEach(
        group -> {
          bytes.merge(group.key(), group.retained(), Long::sum);
          counts.merge(group.key(), group.count(), Integer::sum);
        });
    IntStream.range(0, snapshot.size())
        .filter(node -> sizes.retained(node) >= leastKept && sizes.isWithin(node, LEVELS_KEPT))
        .forEach(node -> largeValues.put(snapshot.address(node), sizes.retained(node)));
  }

  /** Where the program was stopped. */
  public String place() {
    return place;
  }

  /** The bytes of all the values that were found. */
  public long traced() {
    return traced;
  }

  /** The bytes that the process had in memory or in swap, or 0 if the system does not tell. */
  public long resident() {
    return resident;
  }

  long growthOf(String key, MemoryProfile earlier) {
    return bytes.getOrDefault(key, 0L) - earlier.bytes.getOrDefault(key, 0L);
  }

  int countGrowthOf(String key, MemoryProfile earlier) {
    return counts.getOrDefault(key, 0) - earlier.counts.getOrDefault(key, 0);
  }

  /**
   * How much more a value retains than it did at this measure. That is 0 for one too small or too
   * deep to tell.
   */
  long growthSince(RetainedSizes now, int node) {
    if (now.graph.isBuffer(node)) {
      return 0;
    }
    long retained = now.retained(node);
    Long was = largeValues.get(now.graph.snapshot.address(node));
    return was != null
        ? retained - was
        : retained >= 10 * leastKept && now.isWithin(node, LEVELS_KEPT) ? retained : 0;
  }
}
