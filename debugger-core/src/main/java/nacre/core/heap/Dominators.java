package nacre.core.heap;

import java.util.Arrays;

/**
 * Finds immediate dominators by the method of Lengauer and Tarjan, with no recursion to overflow.
 * Inside, a node is known by its place in a depth-first search, counted from 1 so that 0 is none.
 */
final class Dominators {
  private final StrongComponents.Graph graph;
  private final int[] placeOf;
  private final int[] nodeAt;
  private final int[] parent;
  private final int[] semi;
  private final int[] ancestor;
  private final int[] label;
  private final int[] stack;
  private int reached;

  private Dominators(StrongComponents.Graph graph) {
    this.graph = graph;
    placeOf = new int[graph.size()];
    nodeAt = new int[graph.size() + 1];
    parent = new int[nodeAt.length];
    semi = new int[nodeAt.length];
    ancestor = new int[nodeAt.length];
    label = new int[nodeAt.length];
    stack = new int[nodeAt.length];
  }

  /**
   * For each node, the last other that is on every path to it; -1 for the start and for what that
   * does not lead to.
   */
  static int[] of(StrongComponents.Graph graph, int start) {
    Dominators search = new Dominators(graph);
    search.number(start);
    return search.immediate(new ReversedGraph(graph));
  }

  private void number(int start) {
    int[] nextEdge = stack;
    int place = reach(start, 0);
    while (place != 0) {
      if (nextEdge[place] == graph.degree(nodeAt[place])) {
        place = parent[place];
      } else {
        int next = graph.successor(nodeAt[place], nextEdge[place]++);
        if (next >= 0 && placeOf[next] == 0) {
          place = reach(next, place);
        }
      }
    }
  }

  private int reach(int node, int from) {
    int place = ++reached;
    placeOf[node] = place;
    nodeAt[place] = node;
    parent[place] = from;
    semi[place] = place;
    label[place] = place;
    return place;
  }

  private int[] immediate(ReversedGraph reversed) {
    int[] dominator = new int[nodeAt.length];
    int[] bucket = new int[nodeAt.length];
    int[] nextInBucket = new int[nodeAt.length];
    for (int place = reached; place > 1; place--) {
      for (int edge = 0; edge < reversed.degree(nodeAt[place]); edge++) {
        int from = placeOf[reversed.successor(nodeAt[place], edge)];
        if (from != 0) {
          semi[place] = Math.min(semi[place], semi[eval(from)]);
        }
      }
      nextInBucket[place] = bucket[semi[place]];
      bucket[semi[place]] = place;
      int above = parent[place];
      ancestor[place] = above;
      for (int waiting = bucket[above]; waiting != 0; waiting = nextInBucket[waiting]) {
        int least = eval(waiting);
        dominator[waiting] = semi[least] < semi[waiting] ? least : above;
      }
      bucket[above] = 0;
    }
    int[] byNode = new int[graph.size()];
    Arrays.fill(byNode, -1);
    for (int place = 2; place <= reached; place++) {
      if (dominator[place] != semi[place]) {
        dominator[place] = dominator[dominator[place]];
      }
      byNode[nodeAt[place]] = nodeAt[dominator[place]];
    }
    return byNode;
  }

  /**
   * The place with the least semidominator on the way up from one, which is shortened for next
   * time.
   */
  private int eval(int place) {
    int depth = 0;
    for (int at = place; ancestor[ancestor[at]] != 0; at = ancestor[at]) {
      stack[depth++] = at;
    }
    while (depth > 0) {
      int at = stack[--depth];
      if (semi[label[ancestor[at]]] < semi[label[at]]) {
        label[at] = label[ancestor[at]];
      }
      ancestor[at] = ancestor[ancestor[at]];
    }
    return label[place];
  }
}
