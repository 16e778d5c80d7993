package nacre.core.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import nacre.core.heap.StrongComponents;

/** Marks the cards and links that form cycles of strong references. */
final class CycleMarks implements StrongComponents.Graph {
  private final Map<String, Integer> index = new HashMap<>();
  private final List<List<Edge>> outgoing = new ArrayList<>();

  private CycleMarks(ObjectGraph graph) {
    for (Card card : graph.cards()) {
      index.put(card.key(), outgoing.size());
      outgoing.add(new ArrayList<>());
    }
    graph.links().stream()
        .filter(link -> isStrong(link))
        .forEach(link -> outgoing.get(indexOf(link.from())).add(link));
  }

  static ObjectGraph add(ObjectGraph graph) {
    CycleMarks marks = new CycleMarks(graph);
    int[] component = StrongComponents.of(marks);
    Set<String> members = new HashSet<>();
    List<Edge> links = new ArrayList<>();
    for (Edge link : graph.links()) {
      if (isStrong(link)
          && component[marks.indexOf(link.from())] == component[marks.indexOf(link.to())]) {
        members.add(link.from());
        links.add(new Edge(link.from(), link.row(), link.to(), Edge.Kind.CYCLE));
      } else {
        links.add(link);
      }
    }
    return new ObjectGraph(
        graph.cards().stream()
            .map(card -> members.contains(card.key()) ? card.with(Card.Flag.CYCLE) : card)
            .toList(),
        links);
  }

  /** A closure holds the arrays and hashes that it captures. */
  private static boolean isStrong(Edge link) {
    return link.kind() == Edge.Kind.STRONG || link.kind() == Edge.Kind.NAME;
  }

  private int indexOf(String key) {
    return Objects.requireNonNull(index.get(key));
  }

  @Override
  public int size() {
    return outgoing.size();
  }

  @Override
  public int degree(int node) {
    return outgoing.get(node).size();
  }

  @Override
  public int successor(int node, int edge) {
    return indexOf(outgoing.get(node).get(edge).to());
  }
}
