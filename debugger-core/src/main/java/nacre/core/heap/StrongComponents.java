package nacre.core.heap;

import java.util.Arrays;

/** Finds strongly connected components by Tarjan's method, with no recursion to overflow. */
public final class StrongComponents {
  /** A directed graph whose nodes are numbered from 0. */
  public interface Graph {
    int size();

    int degree(int node);

    /** Where an edge leads, or -1 when it does not count. */
    int successor(int node, int edge);
  }

  private final Graph graph;
  private final int[] order;
  private final int[] low;
  private final int[] component;
  private final int[] nextEdge;
  private final int[] path;
  private final int[] open;
  private int visited;
  private int opened;

  private StrongComponents(Graph graph) {
    this.graph = graph;
    order = new int[graph.size()];
    low = new int[graph.size()];
    component = new int[graph.size()];
    nextEdge = new int[graph.size()];
    path = new int[graph.size()];
    open = new int[graph.size()];
    Arrays.fill(component, -1);
  }

  /** For each node, a number that it shares with just those nodes that it is on a cycle with. */
  public static int[] of(Graph graph) {
    StrongComponents search = new StrongComponents(graph);
    for (int node = 0; node < graph.size(); node++) {
      if (search.order[node] == 0) {
        search.from(node);
      }
    }
    return search.component;
  }

  private void from(int start) {
    int depth = 0;
    enter(start, depth);
    while (depth >= 0) {
      int node = path[depth];
      if (nextEdge[node] < graph.degree(node)) {
        int next = graph.successor(node, nextEdge[node]++);
        if (next >= 0 && order[next] == 0) {
          enter(next, ++depth);
        } else if (next >= 0 && component[next] < 0) {
          low[node] = Math.min(low[node], order[next]);
        }
        continue;
      }
      while (low[node] == order[node] && component[node] < 0) {
        component[open[--opened]] = node;
      }
      if (--depth >= 0) {
        low[path[depth]] = Math.min(low[path[depth]], low[node]);
      }
    }
  }

  private void enter(int node, int depth) {
    order[node] = ++visited;
    low[node] = visited;
    path[depth] = node;
    open[opened++] = node;
  }
}
