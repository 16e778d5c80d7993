package nacre.core.heap;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Which nodes are on cycles, and which nothing but a cycle keeps alive. A node that no root leads
 * to may still be held by XS code or by perl itself. That shows in its reference count, which is
 * then more than the links to it, and such a node is not called leaked.
 */
final class Reachability {
  final HeapSnapshot snapshot;
  final BreadthFirstSearch rooted;
  private final int[] component;
  private final BitSet cyclic = new BitSet();
  private final BreadthFirstSearch leaked;

  // Kept between searches for rings, so that each costs only as much as its cycle.
  private int[] before = new int[0];
  private int[] pending = new int[0];

  Reachability(HeapSnapshot snapshot) {
    this.snapshot = snapshot;
    component = StrongComponents.of(snapshot);
    for (int node = 0; node < snapshot.size(); node++) {
      for (int edge = 0; edge < snapshot.degree(node); edge++) {
        int target = snapshot.successor(node, edge);
        if (target >= 0 && component[target] == component[node]) {
          cyclic.set(node);
        }
      }
    }
    rooted = new BreadthFirstSearch(snapshot, IntStream.range(0, snapshot.roots));
    int[] incoming = snapshot.incoming();
    boolean knowsVariables = snapshot.roots > 0;
    BreadthFirstSearch held =
        new BreadthFirstSearch(
            snapshot,
            IntStream.range(0, snapshot.size())
                .filter(
                    node ->
                        node < snapshot.roots
                            || (snapshot.references(node) > incoming[node]
                                && !(knowsVariables && snapshot.mayBeElement(node)))));
    leaked =
        new BreadthFirstSearch(
            new Unheld(snapshot, held), cyclic.stream().filter(node -> !held.has(node)));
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
  synchronized int[] ringThrough(int start) {
    if (before.length == 0) {
      before = new int[snapshot.size()];
      pending = new int[snapshot.size() + 1];
      Arrays.fill(before, -1);
    }
    int found = 0;
    pending[found++] = start;
    for (int done = 0; before[start] < 0; done++) {
      int node = pending[done];
      for (int edge = 0; edge < snapshot.degree(node); edge++) {
        int next = snapshot.successor(node, edge);
        if (next >= 0 && component[next] == component[start] && before[next] < 0) {
          before[next] = node;
          pending[found++] = next;
        }
      }
    }
    int[] back = IntStream.iterate(before[start], at -> at != start, at -> before[at]).toArray();
    Arrays.stream(pending, 0, found).forEach(node -> before[node] = -1);
    return IntStream.rangeClosed(-1, back.length)
        .map(i -> i < 0 || i == back.length ? start : back[back.length - 1 - i])
        .toArray();
  }

  private record Unheld(HeapSnapshot snapshot, BreadthFirstSearch held)
      implements StrongComponents.Graph {
    @Override
    public int size() {
      return snapshot.size();
    }

    @Override
    public int degree(int node) {
      return snapshot.degree(node);
    }

    @Override
    public int successor(int node, int edge) {
      int target = snapshot.successor(node, edge);
      return target >= 0 && held.has(target) ? -1 : target;
    }
  }
}
