package nacre.core.graph;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import nacre.core.state.ProgramState;
import nacre.core.summary.Previews;

/**
 * Draws one program stop after stop, so that cards keep their places and colours and what changed
 * is marked. It is for one thread at a time.
 */
public final class IncrementalLayout {
  private static final int KEYS_REMEMBERED = 50_000;

  private final Set<String> seen = new HashSet<>();
  private final Set<String> fresh = new HashSet<>();
  private ObjectGraph lastStop = ObjectGraph.EMPTY;
  private ObjectGraph thisStop = ObjectGraph.EMPTY;
  private Diagram drawn = Diagram.EMPTY;
  private boolean justMoved;

  /** Says that the program has moved on: the next diagram is compared with the latest. */
  public void advance() {
    lastStop = thisStop;
    justMoved = true;
    if (seen.size() > KEYS_REMEMBERED) {
      seen.retainAll(lastStop.byKey().keySet());
    }
  }

  /**
   * Marks nothing in the next diagram. A recording and a live program number values differently.
   */
  public void forgetHistory() {
    lastStop = ObjectGraph.EMPTY;
    thisStop = ObjectGraph.EMPTY;
  }

  /** Lets the next diagram put its cards wherever is tidiest. */
  public void forgetPlaces() {
    drawn = new Diagram(List.of(), List.of(), 0, 0, drawn.hues());
  }

  /** Reads the program and lays it out. */
  public Diagram draw(ProgramState state, GraphView view, HeapFacts facts, Previews previews) {
    thisStop = ObjectGraph.of(state, view, facts, previews);
    if (justMoved) {
      fresh.clear();
    }
    for (Card card : thisStop.cards()) {
      // What the user uncovers later in the same stop is not new, only newly drawn.
      if (seen.add(card.key()) && justMoved && card.isValue() && !lastStop.cards().isEmpty()) {
        fresh.add(card.key());
      }
    }
    justMoved = false;
    drawn = new Layout(new GraphDiff(lastStop, thisStop).marked(fresh, facts), drawn).arrange();
    return drawn;
  }
}
