package nacre.core.graph;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;

/**
 * Which part of the heap to draw.
 *
 * @param callers whether to draw the frames that called {@code frame} as well
 * @param classes whether a small picture has the classes of its objects too
 * @param focus values to start from in place of the frames
 * @param pages for a value that the user opened, how many pages of its slots to show; 0 closes it
 * @param budget about how many cards to draw unasked; a larger one also allows longer cards
 */
public record GraphView(
    int frame,
    boolean callers,
    boolean classes,
    List<Focus> focus,
    Map<Long, Integer> pages,
    int budget) {
  private static final int SCREEN_BUDGET = 110;

  /** A value to start from, and what to call it. */
  public record Focus(String name, Value value) {
    /** Starts from a referent that no particular variable holds. */
    public static Focus on(String name, Referent referent) {
      return new Focus(name, Value.referenceTo(referent));
    }
  }

  public GraphView {
    focus = List.copyOf(focus);
    pages = Map.copyOf(pages);
  }

  /** A frame, its callers and what they lead to. */
  public static GraphView ofFrame(int frame) {
    return new GraphView(frame, true, true, List.of(), Map.of(), SCREEN_BUDGET);
  }

  public GraphView inFrame(int index) {
    return new GraphView(index, callers, classes, focus, pages, budget);
  }

  public GraphView withCallers(boolean shown) {
    return new GraphView(frame, shown, classes, focus, pages, budget);
  }

  public GraphView withClasses(boolean shown) {
    return new GraphView(frame, callers, shown, focus, pages, budget);
  }

  public GraphView focusedOn(List<Focus> values) {
    return new GraphView(frame, callers, classes, values, pages, budget);
  }

  public GraphView withBudget(int cards) {
    return new GraphView(frame, callers, classes, focus, pages, cards);
  }

  /** Shows a closed card, or the next page of an open one. */
  public GraphView opening(Card card) {
    boolean fresh = card.closed() || card.kind() == Card.Kind.CROWD;
    return withPages(card.id(), fresh ? 1 : pages.getOrDefault(card.id(), 1) + 1);
  }

  public GraphView closing(Card card) {
    return withPages(card.id(), 0);
  }

  private GraphView withPages(long id, int count) {
    Map<Long, Integer> changed = new HashMap<>(pages);
    changed.put(id, count);
    return new GraphView(frame, callers, classes, focus, changed, budget);
  }
}
