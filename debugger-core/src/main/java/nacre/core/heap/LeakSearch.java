package nacre.core.heap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.session.Session;

/** Lists the cycles of a heap. */
final class LeakSearch {
  private static final int MEMBERS_SHOWN = 8;

  private final Reachability reachability;
  private final HeapSnapshot snapshot;

  LeakSearch(Reachability reachability) {
    this.reachability = reachability;
    this.snapshot = reachability.snapshot;
  }

  Leaks find(Session session, int most, boolean withLibraries) {
    BitSet withOwnObject = new BitSet();
    reachability
        .cyclic()
        .filter(node -> snapshot.kind(node).own())
        .forEach(node -> withOwnObject.set(reachability.cycleOf(node)));
    BreadthFirstSearch libraries =
        new BreadthFirstSearch(snapshot, IntStream.range(snapshot.ownRoots, snapshot.roots));
    // The subs that class builders generate refer to themselves, and last as long as their classes.
    BreadthFirstSearch variables =
        new BreadthFirstSearch(
            snapshot,
            IntStream.range(0, snapshot.ownRoots)
                .filter(root -> !snapshot.kind(root).type().equals("CODE")));
    int[] all = reachability.cyclic().filter(node -> reachability.cycleOf(node) == node).toArray();
    int[] lost = Arrays.stream(all).filter(reachability::isLeaked).toArray();
    int[] held =
        Arrays.stream(all)
            .filter(cycle -> !reachability.isLeaked(cycle))
            .filter(
                cycle ->
                    withLibraries
                        || withOwnObject.get(cycle)
                        || (variables.has(cycle) && !libraries.has(cycle)))
            .toArray();

    Map<Integer, List<Integer>> members = new LinkedHashMap<>();
    IntStream.concat(
            IntStream.concat(
                Arrays.stream(lost).filter(withOwnObject::get),
                Arrays.stream(lost).filter(cycle -> !withOwnObject.get(cycle))),
            Arrays.stream(held))
        .limit(most)
        .forEach(cycle -> members.put(cycle, new ArrayList<>()));
    int[] objects = new int[snapshot.size()];
    reachability
        .cyclic()
        .filter(snapshot::isObject)
        .forEach(
            node -> {
              if (objects[reachability.cycleOf(node)]++ < MEMBERS_SHOWN) {
                members.getOrDefault(reachability.cycleOf(node), new ArrayList<>()).add(node);
              }
            });
    members.forEach((cycle, nodes) -> nodes.addAll(nodes.isEmpty() ? List.of(cycle) : List.of()));
    return new Leaks(
        describe(session, members.values(), objects),
        lost.length,
        held.length,
        all.length - lost.length - held.length,
        (int) reachability.leaked().filter(snapshot::isObject).count(),
        snapshot.tracking);
  }

  private List<Leaks.Cycle> describe(
      Session session, Collection<List<Integer>> cycles, int[] objects) {
    Map<Integer, int[]> rings = new HashMap<>();
    Map<Integer, int[]> ways = new HashMap<>();
    for (List<Integer> nodes : cycles) {
      int first = nodes.get(0);
      rings.put(first, reachability.ringThrough(first));
      if (reachability.rooted.has(first)) {
        ways.put(first, reachability.rooted.wayTo(first));
      }
    }
    PathNamer namer =
        new PathNamer(
            session,
            snapshot,
            Stream.concat(rings.values().stream(), ways.values().stream()).toList(),
            cycles.stream().flatMap(List::stream).toList());
    List<Leaks.Cycle> described = new ArrayList<>();
    for (List<Integer> nodes : cycles) {
      int first = nodes.get(0);
      int[] way = ways.get(first);
      List<RetainerPath> ring =
          namer.retainerPaths(
              RetainerPath.from(namer.instance(first)),
              Objects.requireNonNull(rings.get(first)),
              false);
      described.add(
          new Leaks.Cycle(
              reachability.isLeaked(first),
              objects[reachability.cycleOf(first)],
              nodes.stream().map(namer::instance).toList(),
              textOf(ring),
              way == null ? null : textOf(namer.retainerPaths(way, false))));
    }
    return described;
  }

  private static String textOf(List<RetainerPath> retainerPaths) {
    return retainerPaths.stream().findFirst().map(RetainerPath::text).orElse("?");
  }
}
