package nacre.core.heap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import nacre.core.session.Stop;
import nacre.protocol.heap.Instance;
import nacre.protocol.message.HeapQuery;

/** Turns paths of nodes into text, with one request for all their roots and one for their links. */
final class PathNamer {
  private static final int LONGEST = 200;
  private static final int KEPT_AT_EACH_END = 6;

  private record Pair(long from, long to) {}

  private final HeapSnapshot snapshot;
  private final Map<Pair, List<HeapQuery.Edge>> edges = new HashMap<>();
  private final Map<Integer, HeapQuery.Root> roots = new HashMap<>();
  private final Map<Integer, Instance> instances = new HashMap<>();

  /**
   * @param described nodes to describe, besides those that paths start from and that are no roots
   */
  PathNamer(Stop stop, HeapSnapshot snapshot, List<int[]> paths, List<Integer> described) {
    this(stop, snapshot, paths, described, true);
  }

  private PathNamer(
      Stop stop,
      HeapSnapshot snapshot,
      List<int[]> paths,
      List<Integer> described,
      boolean namesStarts) {
    this.snapshot = snapshot;
    Map<Long, Set<Long>> hops = new LinkedHashMap<>();
    Set<Integer> starts = new LinkedHashSet<>();
    Set<Integer> objects = new LinkedHashSet<>(described);
    for (int[] path : paths) {
      if (namesStarts) {
        (path[0] < snapshot.roots ? starts : objects).add(path[0]);
      }
      for (int i = 1; i < path.length; i = nextNamed(path, i)) {
        hops.computeIfAbsent(snapshot.address(path[i - 1]), from -> new LinkedHashSet<>())
            .add(snapshot.address(path[i]));
      }
    }
    List<HeapQuery.Hop> asked =
        hops.entrySet().stream()
            .map(hop -> new HeapQuery.Hop(hop.getKey(), List.copyOf(hop.getValue())))
            .toList();
    for (HeapQuery.Edge edge : stop.ask(new HeapQuery.Links(snapshot.id, asked))) {
      edges.computeIfAbsent(new Pair(edge.from(), edge.to()), pair -> new ArrayList<>()).add(edge);
    }
    pair(starts, stop.ask(new HeapQuery.Roots(snapshot.id, List.copyOf(starts))), roots);
    if (!objects.isEmpty()) {
      pair(
          objects,
          stop.ask(
              new HeapQuery.Instances(
                  snapshot.id, objects.stream().map(snapshot::address).toList())),
          instances);
    }
  }

  /** For paths whose starts the caller has names for. */
  static PathNamer ofLinks(Stop stop, HeapSnapshot snapshot, List<int[]> paths) {
    return new PathNamer(stop, snapshot, paths, List.of(), false);
  }

  private static <T> void pair(Set<Integer> nodes, List<T> answers, Map<Integer, T> into) {
    nodes.forEach(node -> into.put(node, answers.get(into.size())));
  }

  /** One step more is named than is shown, for a caller that leaves out the first. */
  private static int nextNamed(int[] path, int step) {
    return path.length > LONGEST + 1 && step == KEPT_AT_EACH_END + 1
        ? path.length - KEPT_AT_EACH_END
        : step + 1;
  }

  private static int following(int[] path, int step) {
    return path.length > LONGEST && step == KEPT_AT_EACH_END
        ? path.length - KEPT_AT_EACH_END
        : step + 1;
  }

  Instance instance(int node) {
    return Objects.requireNonNull(instances.get(node));
  }

  /** The frame of the variable that a path starts from, or -1. */
  int frameOf(int[] path) {
    HeapQuery.Root root = roots.get(path[0]);
    return root == null ? -1 : root.frame();
  }

  /** One path for each slot that the last step may be made through, from the path's root. */
  List<RetainerPath> retainerPaths(int[] path, boolean endsWeakly) {
    return retainerPaths(start(path[0]), path, endsWeakly);
  }

  RetainerPath start(int node) {
    HeapQuery.Root root = roots.get(node);
    return root == null ? RetainerPath.from(instance(node)) : RetainerPath.from(root);
  }

  List<RetainerPath> retainerPaths(RetainerPath start, int[] path, boolean endsWeakly) {
    List<RetainerPath> retainerPaths = List.of(start);
    for (int i = 1; i < path.length && !retainerPaths.isEmpty(); i = following(path, i)) {
      boolean weak = endsWeakly && i == path.length - 1;
      boolean afterGap = path.length > LONGEST && i == path.length - KEPT_AT_EACH_END;
      RetainerPath before =
          afterGap ? retainerPaths.get(0).skipping(i - 1 - KEPT_AT_EACH_END) : retainerPaths.get(0);
      retainerPaths =
          edges
              .getOrDefault(
                  new Pair(snapshot.address(path[i - 1]), snapshot.address(path[i])), List.of())
              .stream()
              .filter(edge -> edge.weak() == weak)
              .map(before::then)
              .toList();
    }
    return retainerPaths;
  }
}
