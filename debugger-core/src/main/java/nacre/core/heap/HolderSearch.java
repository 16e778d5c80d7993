package nacre.core.heap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import nacre.core.session.Session;

/**
 * Finds the shortest path from each root to a value, and one through each slot that refers to it.
 */
final class HolderSearch {
  private static final int MOST = 40;

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and may be a million long.
  private record Way(Holders.Hold hold, int[] nodes, boolean extra) {}

  private final Reachability reachability;
  private final HeapSnapshot snapshot;
  private final int target;
  private final List<Way> ways = new ArrayList<>();
  private final BitSet lastSteps = new BitSet();
  private int omitted;

  /** Whether each root has had its path, so that those still to come are of less interest. */
  private boolean extra;

  HolderSearch(Reachability reachability, int target) {
    this.reachability = reachability;
    this.snapshot = reachability.snapshot;
    this.target = target;
  }

  Holders find(Session session) {
    ReversedGraph reversed = new ReversedGraph(snapshot);
    fromRoots(new BreadthFirstSearch(reversed, IntStream.of(target)));
    extra = true;
    throughSlots(reversed);
    weakly();
    ways.sort(
        Comparator.comparing(Way::hold)
            .thenComparing(Way::extra)
            .thenComparing(way -> way.nodes[0] >= snapshot.ownRoots)
            .thenComparing(way -> way.nodes.length));
    PathNamer namer =
        new PathNamer(session, snapshot, ways.stream().map(Way::nodes).toList(), List.of());
    List<Holders.Holder> paths =
        ways.stream()
            .flatMap(
                way ->
                    namer.retainerPaths(way.nodes, way.hold == Holders.Hold.WEAK).stream()
                        .map(
                            retainerPath ->
                                new Holders.Holder(
                                    way.hold,
                                    retainerPath.text(),
                                    retainerPath.isPerl(),
                                    namer.frameOf(way.nodes))))
            .distinct()
            .toList();
    boolean countable = target >= snapshot.roots && !snapshot.mayBeElement(target);
    int unseen = countable ? Math.max(0, snapshot.references(target) - reversed.degree(target)) : 0;
    return new Holders(paths, omitted, unseen, reachability.isLeaked(target));
  }

  private void fromRoots(BreadthFirstSearch back) {
    int[] roots = back.nodes().filter(node -> node < snapshot.roots).toArray();
    IntStream.concat(
            Arrays.stream(roots).filter(root -> root < snapshot.ownRoots),
            Arrays.stream(roots).filter(root -> root >= snapshot.ownRoots))
        .forEach(root -> add(Holders.Hold.STRONG, () -> back.wayBack(root)));
  }

  private void throughSlots(ReversedGraph reversed) {
    BreadthFirstSearch around =
        new BreadthFirstSearch(
            snapshot, IntStream.range(0, snapshot.roots), node -> node != target);
    IntStream.range(0, reversed.degree(target))
        .map(edge -> reversed.successor(target, edge))
        .distinct()
        .filter(holder -> !lastSteps.get(holder))
        .forEach(
            holder -> {
              if (around.has(holder) && holder != target) {
                add(Holders.Hold.STRONG, () -> through(around, holder));
              } else {
                boolean cycle =
                    reachability.rooted.has(holder)
                        || reachability.isLeaked(holder)
                        || reachability.cycleOf(holder) == reachability.cycleOf(target);
                add(
                    cycle ? Holders.Hold.CYCLE : Holders.Hold.UNROOTED,
                    () -> through(reachability.rooted, holder));
              }
            });
  }

  private void weakly() {
    for (int node = 0; node < snapshot.size(); node++) {
      for (int edge = 0; edge < snapshot.degree(node); edge++) {
        if (snapshot.target(node, edge) == target && snapshot.successor(node, edge) < 0) {
          int holder = node;
          add(Holders.Hold.WEAK, () -> through(reachability.rooted, holder));
          break;
        }
      }
    }
  }

  private int[] through(BreadthFirstSearch search, int holder) {
    IntStream way =
        search.has(holder) ? Arrays.stream(search.wayTo(holder)) : unrootedWayTo(holder);
    return IntStream.concat(way, IntStream.of(target)).toArray();
  }

  /** A captured variable is better known by its closure than by a number of its own. */
  private IntStream unrootedWayTo(int holder) {
    BreadthFirstSearch onward =
        snapshot.isObject(holder) ? null : new BreadthFirstSearch(snapshot, IntStream.of(target));
    return onward != null && onward.has(holder)
        ? Arrays.stream(onward.wayTo(holder))
        : IntStream.of(holder);
  }

  private void add(Holders.Hold hold, Supplier<int[]> way) {
    if (ways.stream().filter(known -> known.hold == hold && known.extra == extra).count()
        >= (extra ? MOST / 2 : MOST)) {
      omitted++;
      return;
    }
    int[] nodes = way.get();
    // Each named sub that mentions a variable has captured it, which is no news beside the
    // variable.
    if (snapshot.kind(nodes[0]).type().equals("CODE")
        && Arrays.stream(nodes).skip(1).anyMatch(node -> node < snapshot.roots)) {
      return;
    }
    if (hold != Holders.Hold.WEAK && nodes.length > 1) {
      lastSteps.set(nodes[nodes.length - 2]);
    }
    ways.add(new Way(hold, nodes, extra));
  }
}
