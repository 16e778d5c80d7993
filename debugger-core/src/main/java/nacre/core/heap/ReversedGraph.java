package nacre.core.heap;

/** A graph with its edges turned round. */
final class ReversedGraph implements StrongComponents.Graph {
  private final int[] first;
  private final int[] sources;

  ReversedGraph(StrongComponents.Graph graph) {
    first = new int[graph.size() + 1];
    for (int node = 0; node < graph.size(); node++) {
      for (int edge = 0; edge < graph.degree(node); edge++) {
        int target = graph.successor(node, edge);
        if (target >= 0) {
          first[target + 1]++;
        }
      }
    }
    for (int node = 0; node < graph.size(); node++) {
      first[node + 1] += first[node];
    }
    sources = new int[first[graph.size()]];
    int[] next = first.clone();
    for (int node = 0; node < graph.size(); node++) {
      for (int edge = 0; edge < graph.degree(node); edge++) {
        int target = graph.successor(node, edge);
        if (target >= 0) {
          sources[next[target]++] = node;
        }
      }
    }
  }

  @Override
  public int size() {
    return first.length - 1;
  }

  @Override
  public int degree(int node) {
    return first[node + 1] - first[node];
  }

  @Override
  public int successor(int node, int edge) {
    return sources[first[node] + edge];
  }
}
