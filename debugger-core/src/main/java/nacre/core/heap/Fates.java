package nacre.core.heap;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Which nodes are on cycles, and which nothing but a cycle keeps alive. A node that no root leads
 * to may still be held by XS code or by perl itself. That shows in its reference count, which is
 * then more than the links to it, and such a node is not called leaked.
 */
final class Fates {
  final Shape shape;
  final Search rooted;
  private final int[] component;
  private final BitSet cyclic = new BitSet();
  private final Search leaked;

  Fates(Shape shape) {
    this.shape = shape;
    component = Components.of(shape);
    for (int node = 0; node < shape.size(); node++) {
      for (int edge = 0; edge < shape.degree(node); edge++) {
        int target = shape.successor(node, edge);
        if (target >= 0 && component[target] == component[node]) {
          cyclic.set(node);
        }
      }
    }
    rooted = new Search(shape, IntStream.range(0, shape.roots));
    int[] incoming = shape.incoming();
    boolean knowsVariables = shape.roots > 0;
    Search held =
        new Search(
            shape,
            IntStream.range(0, shape.size())
                .filter(
                    node ->
                        node < shape.roots
                            || (shape.references(node) > incoming[node]
                                && !(knowsVariables && shape.mayBeElement(node)))));
    leaked = new Search(new Unheld(shape, held), cyclic.stream().filter(node -> !held.has(node)));
  }

  boolean isLeaked(int node) {
    return leaked.has(node);
  }

  /** The members of the leaked cycles, and then what only they keep alive. */
  IntStream leaked() {
    return leaked.nodes();
  }

  /** The nodes that are on cycles. */
  IntStream cyclic() {
    return cyclic.stream();
  }

  /** A number that all the nodes of a cycle share. */
  int cycleOf(int node) {
    return component[node];
  }

  /** The shortest way from a node that is on a cycle back to itself. */
  int[] ringThrough(int start) {
    Map<Integer, Integer> before = new HashMap<>();
    Deque<Integer> pending = new ArrayDeque<>(List.of(start));
    while (!before.containsKey(start)) {
      int node = pending.remove();
      for (int edge = 0; edge < shape.degree(node); edge++) {
        int next = shape.successor(node, edge);
        if (next >= 0
            && component[next] == component[start]
            && before.putIfAbsent(next, node) == null) {
          pending.add(next);
        }
      }
    }
    Deque<Integer> ring = new ArrayDeque<>(List.of(start));
    do {
      ring.addFirst(Objects.requireNonNull(before.get(ring.getFirst())));
    } while (ring.getFirst() != start);
    return ring.stream().mapToInt(Integer::intValue).toArray();
  }

  private record Unheld(Shape shape, Search held) implements Components.Graph {
    @Override
    public int size() {
      return shape.size();
    }

    @Override
    public int degree(int node) {
      return shape.degree(node);
    }

    @Override
    public int successor(int node, int edge) {
      int target = shape.successor(node, edge);
      return target >= 0 && held.has(target) ? -1 : target;
    }
  }
}
