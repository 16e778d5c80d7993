package nacre.core.heap;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * For each node, the first entry of a {@link SizeGraph} that leads to it, and one other that does.
 * That names data which no one variable retains, and gives it the same owner from stop to stop.
 */
final class Owners {
  private final SizeGraph graph;
  private final int[] owner;
  private final int[] other;
  private final int[] before;

  Owners(SizeGraph graph) {
    this.graph = graph;
    owner = new int[graph.size()];
    other = new int[graph.size()];
    before = new int[graph.size()];
    Arrays.fill(owner, -1);
    Arrays.fill(other, -1);
    int[] queue = new int[graph.size()];
    for (int edge = 0; edge < graph.degree(graph.top); edge++) {
      claim(graph.successor(graph.top, edge), queue);
    }
    spreadOthers(queue);
  }

  private void claim(int entry, int[] queue) {
    int found = 0;
    queue[found++] = entry;
    owner[entry] = entry;
    before[entry] = -1;
    for (int done = 0; done < found; done++) {
      for (int edge = 0; edge < graph.degree(queue[done]); edge++) {
        int next = graph.successor(queue[done], edge);
        if (next >= 0 && owner[next] < 0) {
          owner[next] = entry;
          before[next] = queue[done];
          queue[found++] = next;
        } else if (next >= 0 && owner[next] != entry && other[next] < 0) {
          other[next] = entry;
        }
      }
    }
  }

  private void spreadOthers(int[] queue) {
    int found = 0;
    for (int node = 0; node < graph.top; node++) {
      if (other[node] >= 0) {
        queue[found++] = node;
      }
    }
    for (int done = 0; done < found; done++) {
      for (int edge = 0; edge < graph.degree(queue[done]); edge++) {
        int next = graph.successor(queue[done], edge);
        if (next >= 0 && other[next] < 0) {
          other[next] = other[queue[done]];
          queue[found++] = next;
        }
      }
    }
  }

  int ownerOf(int node) {
    return owner[node];
  }

  /** Another entry that leads to a node, or -1. */
  int otherOf(int node) {
    return other[node];
  }

  /**
   * The shortest way from its owner to a node, or to a value that has a share in a buffer. It
   * starts at a root if it can.
   */
  int[] wayTo(int node) {
    int sub = graph.subOf(owner[node]);
    int[] back =
        IntStream.concat(
                IntStream.iterate(
                    graph.isBuffer(node) ? before[node] : node, at -> at >= 0, at -> before[at]),
                IntStream.of(sub).filter(root -> root >= 0))
            .toArray();
    return IntStream.range(0, back.length).map(i -> back[back.length - 1 - i]).toArray();
  }
}
