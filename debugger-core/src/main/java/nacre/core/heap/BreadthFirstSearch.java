package nacre.core.heap;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A breadth-first search, which knows the shortest way to each node that it reached. */
final class BreadthFirstSearch {
  private static final int UNREACHED = -2;
  private static final int START = -1;

  private final int[] before;
  private final int[] order;
  private int reached;

  /** Searches from some nodes, and goes on from a node only if it is open. */
  BreadthFirstSearch(StrongComponents.Graph graph, IntStream starts, IntPredicate open) {
    before = new int[graph.size()];
    order = new int[graph.size()];
    Arrays.fill(before, UNREACHED);
    starts.forEach(node -> reach(node, START));
    for (int done = 0; done < reached; done++) {
      int node = order[done];
      int degree = open.test(node) ? graph.degree(node) : 0;
      for (int edge = 0; edge < degree; edge++) {
        reach(graph.successor(node, edge), node);
      }
    }
  }

  BreadthFirstSearch(StrongComponents.Graph graph, IntStream starts) {
    this(graph, starts, node -> true);
  }

  private void reach(int node, int from) {
    if (node >= 0 && before[node] == UNREACHED) {
      before[node] = from;
      order[reached++] = node;
    }
  }

  boolean has(int node) {
    return before[node] != UNREACHED;
  }

  /** The nodes that were reached, nearest first. */
  IntStream nodes() {
    return Arrays.stream(order, 0, reached);
  }

  /** From a node back to where the search started. */
  int[] wayBack(int node) {
    return IntStream.iterate(node, at -> at >= 0, at -> before[at]).toArray();
  }

  /** From where the search started to a node. */
  int[] wayTo(int node) {
    int[] back = wayBack(node);
    return IntStream.range(0, back.length).map(i -> back[back.length - 1 - i]).toArray();
  }
}
