package nacre.core.heap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Dominators agree with their definition: without one, the node cannot be reached. */
class DominatorsTest {
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Edges(int[][] targets) implements StrongComponents.Graph {
    @Override
    public int size() {
      return targets.length;
    }

    @Override
    public int degree(int node) {
      return targets[node].length;
    }

    @Override
    public int successor(int node, int edge) {
      return targets[node][edge];
    }
  }

  @Test
  void randomGraphsHaveTheDominatorsThatRemovingEachNodeShows() {
    for (int seed = 0; seed < 2000; seed++) {
      Random random = new Random(seed);
      int size = 2 + random.nextInt(30);
      int most = 2 + random.nextInt(3);
      Edges graph =
          new Edges(
              Stream.generate(() -> random.ints(1L + random.nextInt(most), -1, size).toArray())
                  .limit(size)
                  .toArray(int[][]::new));
      int[] immediate = Dominators.of(graph, 0);
      for (int node = 1; node < size; node++) {
        int[] found =
            IntStream.iterate(immediate[node], at -> at >= 0, at -> immediate[at])
                .sorted()
                .toArray();
        assertThat(found).as("node %d of seed %d", node, seed).isEqualTo(byRemoval(graph, node));
      }
    }
  }

  @Test
  void aRingOfAMillionNeedsNoRecursion() {
    int size = 1_000_000;
    Edges ring =
        new Edges(
            IntStream.range(0, size)
                .mapToObj(node -> new int[] {(node + 1) % size, node - 1})
                .toArray(int[][]::new));

    assertThat(Arrays.mismatch(Dominators.of(ring, 0), IntStream.range(-1, size - 1).toArray()))
        .isEqualTo(-1);
  }

  private static int[] byRemoval(Edges graph, int node) {
    return IntStream.range(0, graph.size())
        .filter(
            removed ->
                removed != node
                    && reaches(graph, 0, node, new HashSet<>())
                    && !reaches(graph, 0, node, new HashSet<>(Set.of(removed))))
        .toArray();
  }

  private static boolean reaches(Edges graph, int from, int to, Set<Integer> closed) {
    return from >= 0
        && closed.add(from)
        && (from == to
            || Arrays.stream(graph.targets[from])
                .anyMatch(next -> reaches(graph, next, to, closed)));
  }
}
