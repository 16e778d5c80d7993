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

  private final Fates fates;
  private final Shape shape;

  LeakSearch(Fates fates) {
    this.fates = fates;
    this.shape = fates.shape;
  }

  Leaks find(Session session, int most, boolean withLibraries) {
    BitSet withOwnObject = new BitSet();
    fates
        .cyclic()
        .filter(node -> shape.kind(node).own())
        .forEach(node -> withOwnObject.set(fates.cycleOf(node)));
    Search libraries = new Search(shape, IntStream.range(shape.ownRoots, shape.roots));
    // The subs that class builders generate refer to themselves, and last as long as their classes.
    Search variables =
        new Search(
            shape,
            IntStream.range(0, shape.ownRoots)
                .filter(root -> !shape.kind(root).type().equals("CODE")));
    int[] all = fates.cyclic().filter(node -> fates.cycleOf(node) == node).toArray();
    int[] lost = Arrays.stream(all).filter(fates::isLeaked).toArray();
    int[] held =
        Arrays.stream(all)
            .filter(cycle -> !fates.isLeaked(cycle))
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
    int[] objects = new int[shape.size()];
    fates
        .cyclic()
        .filter(shape::isObject)
        .forEach(
            node -> {
              if (objects[fates.cycleOf(node)]++ < MEMBERS_SHOWN) {
                members.getOrDefault(fates.cycleOf(node), new ArrayList<>()).add(node);
              }
            });
    members.forEach((cycle, nodes) -> nodes.addAll(nodes.isEmpty() ? List.of(cycle) : List.of()));
    return new Leaks(
        describe(session, members.values(), objects),
        lost.length,
        held.length,
        all.length - lost.length - held.length,
        (int) fates.leaked().filter(shape::isObject).count(),
        shape.tracking);
  }

  private List<Leaks.Cycle> describe(
      Session session, Collection<List<Integer>> cycles, int[] objects) {
    Map<Integer, int[]> rings = new HashMap<>();
    Map<Integer, int[]> ways = new HashMap<>();
    for (List<Integer> nodes : cycles) {
      int first = nodes.get(0);
      rings.put(first, fates.ringThrough(first));
      if (fates.rooted.has(first)) {
        ways.put(first, fates.rooted.wayTo(first));
      }
    }
    Namer namer =
        new Namer(
            session,
            shape,
            Stream.concat(rings.values().stream(), ways.values().stream()).toList(),
            cycles.stream().flatMap(List::stream).toList());
    List<Leaks.Cycle> described = new ArrayList<>();
    for (List<Integer> nodes : cycles) {
      int first = nodes.get(0);
      int[] way = ways.get(first);
      List<Trail> ring =
          namer.trails(
              Trail.from(namer.instance(first)), Objects.requireNonNull(rings.get(first)), false);
      described.add(
          new Leaks.Cycle(
              fates.isLeaked(first),
              objects[fates.cycleOf(first)],
              nodes.stream().map(namer::instance).toList(),
              textOf(ring),
              way == null ? null : textOf(namer.trails(way, false))));
    }
    return described;
  }

  private static String textOf(List<Trail> trails) {
    return trails.stream().findFirst().map(Trail::text).orElse("?");
  }
}
