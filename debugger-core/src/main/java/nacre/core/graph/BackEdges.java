package nacre.core.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Chooses the links that point leftwards, so that the rest have no cycle. */
final class BackEdges {
  private final Map<String, List<String>> successors = new HashMap<>();

  private BackEdges() {}

  /**
   * Links to later cards go first, because cards come breadth first. Weak links go last, because
   * they are the ones that point back at an owner.
   */
  static Set<Edge> of(ObjectGraph graph) {
    Map<String, Integer> order = new HashMap<>();
    graph.cards().forEach(card -> order.put(card.key(), order.size()));
    List<Edge> links = new ArrayList<>(graph.links());
    links.sort(
        Comparator.comparing((Edge link) -> link.kind() == Edge.Kind.WEAK)
            .thenComparing(
                link -> order.getOrDefault(link.to(), 0) < order.getOrDefault(link.from(), 0)));
    BackEdges forward = new BackEdges();
    Set<Edge> backward = new HashSet<>();
    for (Edge link : links) {
      if (link.from().equals(link.to())) {
        continue;
      }
      if (forward.leads(link.to(), link.from())) {
        backward.add(link);
        forward.add(link.to(), link.from());
      } else {
        forward.add(link.from(), link.to());
      }
    }
    return backward;
  }

  private void add(String from, String to) {
    successors.computeIfAbsent(from, key -> new ArrayList<>()).add(to);
  }

  private boolean leads(String from, String to) {
    Set<String> seen = new HashSet<>();
    Deque<String> pending = new ArrayDeque<>(List.of(from));
    while (!pending.isEmpty() && !seen.contains(to)) {
      successors.getOrDefault(pending.pop(), List.of()).stream()
          .filter(seen::add)
          .forEach(pending::push);
    }
    return seen.contains(to);
  }
}
