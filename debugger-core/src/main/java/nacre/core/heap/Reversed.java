package nacre.core.heap;

/** A graph with its edges turned round. */
final class Reversed implements Components.Graph {
  private final int[] first;
  private final int[] sources;

  Reversed(Shape shape) {
    int[] left = shape.incoming();
    first = new int[shape.size() + 1];
    for (int node = 0; node < shape.size(); node++) {
      first[node + 1] = first[node] + left[node];
    }
    sources = new int[first[shape.size()]];
    for (int node = 0; node < shape.size(); node++) {
      for (int edge = 0; edge < shape.degree(node); edge++) {
        int target = shape.successor(node, edge);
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
