package nacre.core.heap;

import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * The dominator tree of a {@link SizeGraph}. A node retains its subtree, which is what would be
 * freed with it.
 */
final class RetainedSizes {
  final SizeGraph graph;

  private final int[] dominator;
  private final long[] own;
  private final long[] retained;

  /** The nodes in preorder, so that a subtree is a run of them. */
  private final int[] order;

  private final int[] placeOf;
  private final int[] subtreeSize;

  RetainedSizes(SizeGraph graph) {
    this.graph = graph;
    dominator = Dominators.of(graph, graph.top);
    order = new int[graph.size()];
    placeOf = new int[graph.size()];
    subtreeSize = new int[graph.size()];
    own = new long[graph.size()];
    retained = new long[graph.size()];
    arrange();
    for (int place = order.length - 1; place >= 0; place--) {
      int node = order[place];
      own[node] += graph.bytes(node);
      retained[node] += graph.bytes(node);
      subtreeSize[node]++;
      if (node != graph.top) {
        own[dominator[node]] += graph.isBuffer(node) ? graph.bytes(node) : 0;
        retained[dominator[node]] += retained[node];
        subtreeSize[dominator[node]] += subtreeSize[node];
      }
    }
  }

  private void arrange() {
    int[] firstChild = new int[graph.size()];
    int[] nextSibling = new int[graph.size()];
    Arrays.fill(firstChild, -1);
    for (int node = graph.top - 1; node >= 0; node--) {
      nextSibling[node] = firstChild[dominator[node]];
      firstChild[dominator[node]] = node;
    }
    int node = graph.top;
    for (int place = 0; place < order.length; place++) {
      order[place] = node;
      placeOf[node] = place;
      if (firstChild[node] >= 0) {
        node = firstChild[node];
      } else {
        while (node != graph.top && nextSibling[node] < 0) {
          node = dominator[node];
        }
        node = nextSibling[node];
      }
    }
  }

  /** Its bytes, with the shared buffers that nothing outside it has a share in. */
  long own(int node) {
    return own[node];
  }

  long retained(int node) {
    return retained[node];
  }

  /** What some nodes retain between them. They must come in the order of {@link #inOrder}. */
  long retained(int[] nodes) {
    long bytes = 0;
    int covered = 0;
    for (int node : nodes) {
      if (placeOf[node] >= covered) {
        bytes += retained[node];
        covered = placeOf[node] + subtreeSize[node];
      }
    }
    return bytes;
  }

  /** All the nodes, each before those that it retains. */
  IntStream inOrder() {
    return Arrays.stream(order);
  }

  boolean retains(int node, int other) {
    return placeOf[other] >= placeOf[node] && placeOf[other] < placeOf[node] + subtreeSize[node];
  }

  /** The nodes that one is the immediate dominator of. */
  IntStream children(int node) {
    int end = placeOf[node] + subtreeSize[node];
    return IntStream.iterate(
            placeOf[node] + 1, place -> place < end, place -> place + subtreeSize[order[place]])
        .map(place -> order[place]);
  }

  /** The same without the buffers, which count as its own. */
  IntStream parts(int node) {
    return children(node).filter(child -> !graph.isBuffer(child));
  }

  /**
   * What a plain scalar refers to, if it retains that; otherwise the node itself. The two are shown
   * as one.
   */
  int referentOf(int node) {
    HeapSnapshot snapshot = graph.snapshot;
    boolean isReference =
        node < snapshot.size()
            && !snapshot.isObject(node)
            && snapshot.kind(node).type().equals("REF");
    return isReference ? parts(node).findFirst().orElse(node) : node;
  }

  /** Whether a node is at most so many levels below the top. */
  boolean isWithin(int node, int levels) {
    return IntStream.iterate(node, at -> dominator[at])
        .limit(levels + 1L)
        .anyMatch(at -> at == graph.top);
  }

  /** Those of some nodes that retain the most, largest first. */
  int[] largest(IntStream nodes, int most) {
    Comparator<Integer> larger =
        Comparator.<Integer>comparingLong(node -> retained[node]).thenComparingInt(node -> -node);
    Queue<Integer> kept = new PriorityQueue<>(larger);
    nodes.forEach(
        node -> {
          if (kept.size() < most || retained[node] >= retained[kept.element()]) {
            kept.add(node);
            if (kept.size() > most) {
              kept.remove();
            }
          }
        });
    return kept.stream().sorted(larger.reversed()).mapToInt(Integer::intValue).toArray();
  }
}
