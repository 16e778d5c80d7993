package nacre.core.graph;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import nacre.core.state.ProgramState;
import nacre.core.summary.Previews;

/** Cards and the arrows between them. Roots come first, and the rest breadth first. */
public record ObjectGraph(List<Card> cards, List<Edge> links) {
  public static final ObjectGraph EMPTY = new ObjectGraph(List.of(), List.of());

  public ObjectGraph {
    cards = List.copyOf(cards);
    links = List.copyOf(links);
  }

  /** Reads the part of a program that a view asks for, with every value as it is stored. */
  public static ObjectGraph of(ProgramState state, GraphView view, HeapFacts facts) {
    return new GraphBuilder(state, view, facts, new Folding(null)).data();
  }

  /**
   * The same for people: a summarised object is text, and an installed module's is a closed card.
   */
  public static ObjectGraph of(
      ProgramState state, GraphView view, HeapFacts facts, Previews previews) {
    return new GraphBuilder(state, view, facts, new Folding(previews)).data();
  }

  /** The card of the value at an address. */
  public Optional<Card> cardAt(long address) {
    return cards.stream().filter(card -> card.isValue() && card.id() == address).findFirst();
  }

  Map<String, Card> byKey() {
    Map<String, Card> found = new LinkedHashMap<>();
    cards.forEach(card -> found.put(card.key(), card));
    return found;
  }
}
