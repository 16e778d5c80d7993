package nacre.protocol.message;

import java.util.List;
import java.util.Map;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import nacre.protocol.heap.ClassFacts;
import nacre.protocol.heap.Instance;
import nacre.protocol.heap.MethodPart;
import org.jspecify.annotations.Nullable;

/** Requests about the heap, single values and classes. None runs the program's code. */
public final class HeapQuery {
  private HeapQuery() {}

  /**
   * Walks the heap.
   *
   * @param known the id of a walk that need not be repeated if nothing has run since
   * @param partial whether to look only a short way, from the latest objects and from no roots
   * @param sized whether to measure each value, which takes longer
   * @param also a referent to start from besides the roots, or 0
   */
  public record Walk(String known, boolean partial, boolean sized, long also)
      implements Request.InParts<Walked> {
    @Override
    public Walked assemble(Walked reply, List<byte[]> parts) {
      return reply.withChunks(parts);
    }
  }

  /**
   * The graph of the heap; only its id, when that was known.
   *
   * @param roots how many of the first nodes are roots, of which the user's come first
   * @param sized whether the nodes have been measured
   * @param cut whether the walk gave up before it had seen everything
   * @param resident the bytes that the process has in memory or in swap; 0 when that is not known
   * @param callRoots the roots that last only as long as a call or a loop
   * @param aliased for each root that is named as an argument, the variable that it also is; a
   *     snapshot may lack it
   * @param heldByAgent an address for each reference that the agent has
   * @param chunks records of BER numbers, which the agent's {@code Heap::Graph} describes
   */
  public record Walked(
      String id,
      int count,
      int roots,
      int ownRoots,
      boolean tracking,
      boolean sized,
      boolean cut,
      long resident,
      List<Kind> kinds,
      List<Instance.Blessing> sites,
      List<Integer> callRoots,
      @Nullable Map<Integer, Root> aliased,
      List<Long> heldByAgent,
      List<byte[]> chunks) {
    public Walked withChunks(List<byte[]> all) {
      return new Walked(
          id,
          count,
          roots,
          ownRoots,
          tracking,
          sized,
          cut,
          resident,
          kinds,
          sites,
          callRoots,
          aliased,
          heldByAgent,
          all);
    }
  }

  /** What nodes of a walk have in common. A class is the user's own unless it was installed. */
  public record Kind(String type, @Nullable String className, boolean own) {}

  /** The names of some links of a walk. */
  public record Links(String walk, List<Hop> hops) implements Request<List<Edge>> {}

  /** The links from one address to some others. */
  public record Hop(long from, List<Long> to) {}

  /**
   * A named link.
   *
   * @param name empty for the closure that made a closure; for a tie, the sigil of what is tied
   * @param variable whether it leads to the very variable of that name, not to what that refers to
   */
  public record Edge(
      long from, long to, Slot.Role role, String name, boolean weak, boolean variable) {}

  /** The names of some roots of a walk, counted from 0. */
  public record Roots(String walk, List<Integer> indexes) implements Request<List<Root>> {}

  /**
   * A variable or sub that lives without a reference to it.
   *
   * @param frame the frame that it belongs to, or -1
   * @param perl whether its name, typed in that frame, means it
   */
  public record Root(String name, int frame, boolean perl) {}

  /** Describes and numbers some nodes of a walk. */
  public record Instances(String walk, List<Long> addresses) implements Request<List<Instance>> {}

  /**
   * The number of each referent; 0 for one that is not there.
   *
   * @param named whether Perl must be able to reach each by its number, which makes an array or a
   *     scalar magical
   */
  public record Numbers(List<Long> ids, boolean named) implements Request<List<Long>> {}

  /** Those of some numbers whose values have been freed. */
  public record Freed(List<Long> numbers) implements Request<List<Long>> {}

  /** One value in depth. */
  public record Details(long id) implements Request<nacre.protocol.heap.Details> {}

  /** A sub as perl understood it. */
  public record Deparse(long id) implements Request<String> {}

  /** The sub that a frame is running. */
  public record RunningSub(int frame) implements Request<Referent> {}

  /** Those of a frame's arguments that are variables or elements of its caller. */
  public record Aliases(int frame) implements Request<List<Alias>> {}

  /** The package variables that {@code local} has changed, latest first. */
  public record Locals() implements Request<List<Local>> {}

  /** One {@code local} that is in force. It has no value when a later one hides it. */
  public record Local(String name, String file, int line, @Nullable Value value) {}

  /** The way from a variable to the argument that was passed at an index. */
  public record Alias(int index, String variable, List<Edge> steps) {}

  /** How many elements of an array or hash refer to each class or type. */
  public record Tally(long id) implements Request<Map<String, Long>> {}

  /** Where a field is kept, if that is outside its object. */
  public record FieldHome(long id, String name) implements Request<Home> {}

  /** The number of a variable, or of a hash with a key in it; 0 when there is no such field. */
  public record Home(long number, @Nullable String type, @Nullable String key) {}

  /** What a sub in a class's symbol table is made of, in the order that the parts begin. */
  public record MethodParts(String className, String method) implements Request<List<MethodPart>> {}

  /** A class and its ancestors. The object, if not 0, is one whose lazy attributes to look at. */
  public record Ancestry(String className, long object) implements Request<Ancestors> {}

  /**
   * Classes in the order that methods are looked up.
   *
   * @param order {@code dfs} or {@code c3}
   * @param universal {@code UNIVERSAL} and its ancestors, which come after all the others
   */
  public record Ancestors(String order, List<ClassFacts> classes, List<ClassFacts> universal) {}

  /**
   * Makes a snapshot of this stop.
   *
   * @param thrown whether the stop has an exception or a warning
   */
  public record SaveSnapshot(StopInfo.Reason reason, boolean thrown, long mostBytes)
      implements Request.InParts<SnapshotBytes> {
    @Override
    public SnapshotBytes assemble(SnapshotBytes reply, List<byte[]> parts) {
      return new SnapshotBytes(reply.leftOut(), parts);
    }
  }

  /** The pieces of a snapshot's file, and how many of its parts did not fit. */
  public record SnapshotBytes(long leftOut, List<byte[]> pieces) {}
}
