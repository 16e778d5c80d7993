package nacre.core.heap;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import nacre.protocol.heap.Instance;

/** Sorts the nodes of a measured heap into groups: by variable, by class and by bless site. */
final class MemoryGroups {
  /** The node is that of a value which has a row to itself, or -1. */
  private record Label(MemoryRow.Kind kind, String key, int node) {}

  /** A shared value gets a row of its own if it is one part in so many of the heap. */
  private static final int NOTABLE = 20;

  private static final long SPREAD = 0x9e37_79b9_7f4a_7c15L;

  private final Reachability reachability;
  private final HeapSnapshot snapshot;
  private final RetainedSizes sizes;
  private final Owners owners;

  MemoryGroups(Reachability reachability, RetainedSizes sizes, Owners owners) {
    this.reachability = reachability;
    this.snapshot = reachability.snapshot;
    this.sizes = sizes;
    this.owners = owners;
  }

  /** Each byte is in just one of these. */
  List<MemoryGroup> byVariable() {
    long[] shapes = shapesOfCycles();
    return gather(
        sizes.children(sizes.graph.top),
        node -> {
          int owner = owners.ownerOf(node);
          if (sizes.graph.isVariable(owner)) {
            MemoryRow.Kind kind = node == owner ? MemoryRow.Kind.VARIABLE : MemoryRow.Kind.SHARED;
            return new Label(
                kind,
                "variable " + snapshot.address(owner),
                sizes.retained(node) * NOTABLE >= sizes.retained(sizes.graph.top) ? node : -1);
          }
          return reachability.isLeaked(owner)
              ? new Label(MemoryRow.Kind.CYCLE, "cycle " + shapes[reachability.cycleOf(owner)], -1)
              : new Label(
                  MemoryRow.Kind.UNROOTED, "unrooted " + HeapText.nameOf(snapshot.kind(owner)), -1);
        });
  }

  List<MemoryGroup> byClass() {
    List<Label> labels =
        snapshot.kinds().stream()
            .map(kind -> new Label(MemoryRow.Kind.CLASS, "class " + kind.className(), -1))
            .toList();
    return gather(
        values().filter(snapshot::isObject), node -> labels.get(snapshot.kindIndex(node)));
  }

  List<MemoryGroup> bySite() {
    List<Label> labels =
        snapshot.sites.stream()
            .map(site -> new Label(MemoryRow.Kind.SITE, keyOf(site), -1))
            .toList();
    return gather(
        values().filter(node -> snapshot.site(node) >= 0), node -> labels.get(snapshot.site(node)));
  }

  private IntStream values() {
    return sizes.inOrder().filter(node -> node < snapshot.size());
  }

  private static String keyOf(Instance.Blessing site) {
    return "site " + site.className() + " " + site.file() + ":" + site.line();
  }

  /**
   * Cycles are taken for identical when they have as many values of each type, class and bless
   * site.
   */
  private long[] shapesOfCycles() {
    long[] shapes = new long[snapshot.size()];
    int[] ofKind =
        snapshot.kinds().stream()
            .mapToInt(kind -> (kind.type() + " " + kind.className()).hashCode())
            .toArray();
    int[] ofSite = snapshot.sites.stream().mapToInt(site -> keyOf(site).hashCode()).toArray();
    reachability
        .cyclic()
        .forEach(
            node -> {
              long mixed =
                  SPREAD
                      * (((long) ofKind[snapshot.kindIndex(node)] << 32)
                          + (snapshot.site(node) < 0 ? 0 : ofSite[snapshot.site(node)]));
              shapes[reachability.cycleOf(node)] += mixed ^ (mixed >>> 29);
            });
    return shapes;
  }

  private List<MemoryGroup> gather(IntStream nodes, IntFunction<Label> labelOf) {
    Map<Label, IntStream.Builder> members = new LinkedHashMap<>();
    nodes.forEach(
        node ->
            members.computeIfAbsent(labelOf.apply(node), label -> IntStream.builder()).add(node));
    return members.entrySet().stream()
        .map(entry -> group(entry.getKey(), entry.getValue().build().toArray()))
        .sorted(Comparator.comparingLong(MemoryGroup::retained).reversed())
        .toList();
  }

  private MemoryGroup group(Label label, int[] members) {
    boolean countsEntries =
        label.kind == MemoryRow.Kind.CYCLE || label.kind == MemoryRow.Kind.UNROOTED;
    long count =
        countsEntries
            ? Arrays.stream(members).filter(node -> owners.ownerOf(node) == node).count()
            : members.length;
    return new MemoryGroup(
        label.kind,
        label.key,
        members,
        (int) count,
        Arrays.stream(members).mapToLong(sizes::own).sum(),
        sizes.retained(members));
  }
}
