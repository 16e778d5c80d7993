package nacre.core.heap;

import java.util.List;
import nacre.protocol.heap.Instance;
import org.jspecify.annotations.Nullable;

/**
 * The cycles of strong references.
 *
 * @param cycles the first of them, unreachable ones first
 * @param unreachable how many there are that nothing else holds
 * @param reachable how many others there are, without those of libraries that were left out
 * @param leftOut how many reachable ones belong to libraries, and were not asked for
 * @param lostObjects how many objects nothing but a cycle keeps alive
 * @param tracking whether each {@code bless} was seen, without which unreachable ones can be missed
 */
public record Leaks(
    List<Cycle> cycles,
    int unreachable,
    int reachable,
    int leftOut,
    int lostObjects,
    boolean tracking) {
  /**
   * Values that all lead to one another.
   *
   * @param objects how many of them are blessed
   * @param members the first of those, or one of the values if none is
   * @param ring the shortest path from the first member back to itself
   * @param holder a path to the first member, if there is one
   */
  public record Cycle(
      boolean leaked, int objects, List<Instance> members, String ring, @Nullable String holder) {
    /** Such as {@code Unreachable cycle of 2 objects}. */
    public String heading() {
      return (leaked ? "Unreachable" : "Reachable")
          + " cycle of "
          + (objects == 0 ? "unblessed values" : HeapText.count(objects, "object"));
    }
  }

  public Leaks {
    cycles = List.copyOf(cycles);
  }
}
