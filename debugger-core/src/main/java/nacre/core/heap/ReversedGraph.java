package nacre.core.heap;

/** A graph with its edges turned round. */
final class ReversedGraph implements StrongComponents.Graph {
  private final int[] first;
  private final int[] sources;

  ReversedGraph(HeapSnapshot snapshot) {
    int[] left = snapshot.incoming();
    first = new int[snapshot.size() + 1];
    for (int node = 0; node < snapshot.size(); node++) {
      first[node + 1] = first[node] + left[node];
    }
    sources = new int[first[snapshot.size()]];
    for (int node = 0; node < snapshot.size(); node++) {
      for (int edge = 0; edge < snapshot.degree(node); edge++) {
        int target = snapshot.successor(node, edge);
        if (target >= 0) {
          sources[first[target + 1] - left[target]--] = node;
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
