package nacre.core.graph;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import nacre.core.classes.MethodResolution;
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
  private final SourceFacts.Cache sources = new SourceFacts.Cache();
  private BlockCache blocks = new BlockCache();
  private Room room = Room.SHEET;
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
    blocks = new BlockCache();
    drawn = new Diagram(List.of(), List.of(), 0, 0, 0, drawn.hues());
  }

  /** Says where the next diagrams will be shown. */
  public void fitTo(Room space) {
    if (!space.equals(room) && drawn.boxes().size() <= Layout.MOST_CARDS_FITTED) {
      forgetPlaces();
    }
    room = space;
  }

  /** Reads the program and lays it out. */
  public Diagram draw(ProgramState state, GraphView view, HeapFacts facts, Previews previews) {
    thisStop = new GraphBuilder(state, view, facts, new Folding(previews)).picture(sources);
    if (justMoved) {
      fresh.clear();
    }
    for (Card card : thisStop.cards()) {
      // What the user uncovers later in the same stop is not new, only newly drawn.
      if (seen.add(card.key())
          && justMoved
          && card.isValue()
          && !card.is(Card.Flag.NAMED)
          && !lastStop.cards().isEmpty()) {
        fresh.add(card.key());
      }
    }
    justMoved = false;
    ObjectGraph marked = new GraphDiff(lastStop, thisStop).marked(fresh, facts);
    MethodResolution methods =
        view.classes()
                && thisStop.cards().stream().filter(Card::isValue).count()
                    <= GraphBuilder.SMALL_PICTURE
            ? facts.methods(state).orElse(null)
            : null;
    if (methods != null) {
      marked = new ClassCards(state, methods, sources).addTo(marked, view.frame());
    }
    drawn = new Layout(marked, drawn, room, blocks).arrange();
    return drawn;
  }
}
