package nacre.core.heap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import nacre.core.session.Session;
import nacre.protocol.heap.Instance;
import nacre.protocol.message.Survey;

/** Turns paths of nodes into text, with one request for all their roots and one for their links. */
final class Namer {
  private static final int LONGEST = 200;
  private static final int KEPT_AT_EACH_END = 6;

  private record Pair(long from, long to) {}

  private final Shape shape;
  private final Map<Pair, List<Survey.Edge>> edges = new HashMap<>();
  private final Map<Integer, Survey.Root> roots = new HashMap<>();
  private final Map<Integer, Instance> instances = new HashMap<>();

  /**
   * @param described nodes to describe, besides those that paths start from and that are no roots
   */
  Namer(Session session, Shape shape, List<int[]> paths, List<Integer> described) {
    this.shape = shape;
    Map<Long, Set<Long>> hops = new LinkedHashMap<>();
    Set<Integer> starts = new LinkedHashSet<>();
    Set<Integer> objects = new LinkedHashSet<>(described);
    for (int[] path : paths) {
      (path[0] < shape.roots ? starts : objects).add(path[0]);
      for (int i = 1; i < path.length; i = following(path, i)) {
        hops.computeIfAbsent(shape.address(path[i - 1]), from -> new LinkedHashSet<>())
            .add(shape.address(path[i]));
      }
    }
    List<Survey.Hop> asked =
        hops.entrySet().stream()
            .map(hop -> new Survey.Hop(hop.getKey(), List.copyOf(hop.getValue())))
            .toList();
    for (Survey.Edge edge : session.ask(new Survey.Links(shape.id, asked))) {
      edges.computeIfAbsent(new Pair(edge.from(), edge.to()), pair -> new ArrayList<>()).add(edge);
    }
    pair(starts, session.ask(new Survey.Roots(shape.id, List.copyOf(starts))), roots);
    if (!objects.isEmpty()) {
      pair(
          objects,
          session.ask(
              new Survey.Instances(shape.id, objects.stream().map(shape::address).toList())),
          instances);
    }
  }

  private static <T> void pair(Set<Integer> nodes, List<T> answers, Map<Integer, T> into) {
    nodes.forEach(node -> into.put(node, answers.get(into.size())));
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
    Survey.Root root = roots.get(path[0]);
    return root == null ? -1 : root.frame();
  }

  /** One trail for each slot that the last step may be made through, from the path's root. */
  List<Trail> trails(int[] path, boolean endsWeakly) {
    Survey.Root root = roots.get(path[0]);
    return trails(
        root == null ? Trail.from(instance(path[0])) : Trail.from(root), path, endsWeakly);
  }

  List<Trail> trails(Trail start, int[] path, boolean endsWeakly) {
    List<Trail> trails = List.of(start);
    for (int i = 1; i < path.length && !trails.isEmpty(); i = following(path, i)) {
      boolean weak = endsWeakly && i == path.length - 1;
      boolean afterGap = path.length > LONGEST && i == path.length - KEPT_AT_EACH_END;
      Trail before = afterGap ? trails.get(0).skipping(i - 1 - KEPT_AT_EACH_END) : trails.get(0);
      trails =
          edges
              .getOrDefault(new Pair(shape.address(path[i - 1]), shape.address(path[i])), List.of())
              .stream()
              .filter(edge -> edge.weak() == weak)
              .map(before::then)
              .toList();
    }
    return trails;
  }
}
