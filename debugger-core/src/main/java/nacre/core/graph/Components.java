package nacre.core.graph;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Splits a graph into parts that no arrow joins. */
final class Components {
  private Components() {}

  /** In the order of their first cards. A frame between two that are joined stays between them. */
  static List<ObjectGraph> of(ObjectGraph graph) {
    List<Card> cards = graph.cards();
    List<String> keys = cards.stream().map(Card::key).toList();
    int[] part = IntStream.range(0, cards.size()).toArray();
    graph.links().forEach(link -> join(part, keys.indexOf(link.from()), keys.indexOf(link.to())));
    List<Integer> frames =
        IntStream.range(0, cards.size())
            .filter(i -> cards.get(i).kind() == Card.Kind.FRAME)
            .boxed()
            .toList();
    for (int outer : frames) {
      for (int inner : frames) {
        if (part[outer] == part[inner]) {
          IntStream.range(outer, inner).forEach(between -> join(part, outer, between));
        }
      }
    }
    return IntStream.of(part)
        .distinct()
        .mapToObj(
            id ->
                new ObjectGraph(
                    IntStream.range(0, part.length)
                        .filter(i -> part[i] == id)
                        .mapToObj(cards::get)
                        .toList(),
                    graph.links().stream()
                        .filter(link -> part[keys.indexOf(link.from())] == id)
                        .toList()))
        .toList();
  }

  private static void join(int[] part, int one, int other) {
    int kept = part[one];
    int lost = part[other];
    Arrays.setAll(part, i -> part[i] == lost ? kept : part[i]);
  }
}
