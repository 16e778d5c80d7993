package nacre.core.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Lays out a graph for the room that it has. The parts of a small one that no arrow joins are laid
 * out one by one, and put side by side where that lets the picture be larger.
 */
final class Layout {
  static final double MARGIN = 12;

  /**
   * A larger graph has to be explored whatever is done, so it is laid out once and in one piece.
   */
  static final int MOST_CARDS_FITTED = 24;

  private static final double NARROWEST_WRAP = 260;
  private static final double WIDEST_WRAP = 760;
  private static final double LARGE_GRAPH_WRAP = 340;

  /** What an arrow and a small card need, to the right of a frame. */
  private static final double NEXT_COLUMN = 190;

  /** No other wrapping will make a picture with a lower score fit. */
  private static final double HOPELESS = 0.45;

  private final ObjectGraph graph;
  private final Diagram previous;
  private final Room room;
  private final BlockCache cache;
  private final Set<Edge> backward;
  private final Map<String, Diagram.Box> earlier = new HashMap<>();

  Layout(ObjectGraph graph, Diagram previous, Room room, BlockCache cache) {
    this.cache = cache;
    this.graph = graph;
    this.previous = previous;
    this.room = room;
    backward = BackEdges.of(graph);
    previous.boxes().forEach(box -> earlier.put(box.card().key(), box));
  }

  Diagram arrange() {
    return inPreviousPlaces().orElseGet(this::afresh);
  }

  private Optional<Diagram> inPreviousPlaces() {
    if (graph.cards().size() != earlier.size()
        || !graph.links().equals(previous.routes().stream().map(Diagram.Route::link).toList())) {
      return Optional.empty();
    }
    Map<String, CardShape> shapes = shapes(previous.wrap());
    List<Diagram.Box> boxes = new ArrayList<>();
    for (Card card : graph.cards()) {
      Diagram.Box box = earlier.get(card.key());
      CardShape shape = Objects.requireNonNull(shapes.get(card.key()));
      if (box == null || !shape.fitsIn(box.shape())) {
        return Optional.empty();
      }
      boxes.add(new Diagram.Box(card, box.x(), box.y(), shape.atLeast(box.width(), box.height())));
    }
    return Optional.of(
        new Diagram(
            boxes,
            previous.routes(),
            previous.width(),
            previous.height(),
            previous.wrap(),
            hues(graph, previous)));
  }

  private Diagram afresh() {
    if (graph.cards().size() > MOST_CARDS_FITTED) {
      Block whole =
          new ColumnLayout(graph, shapes(LARGE_GRAPH_WRAP), backward, earlier).arrange(false);
      return diagram(Packing.of(List.of(whole), room), LARGE_GRAPH_WRAP);
    }
    List<ObjectGraph> parts = Components.of(graph);
    Set<Map<String, CardShape>> tried = new HashSet<>();
    Diagram best = null;
    double bestScore = 0;
    double across = room.width() - 2 * MARGIN;
    for (double wanted :
        List.of(
            across / room.zoom() - NEXT_COLUMN,
            across - NEXT_COLUMN,
            across,
            across / 2 - MARGIN)) {
      double wrap = Math.max(NARROWEST_WRAP, Math.min(WIDEST_WRAP, wanted));
      Map<String, CardShape> shapes = shapes(wrap);
      boolean settled = best != null && (bestScore >= room.zoom() || bestScore < HOPELESS);
      if (!settled && tried.add(shapes)) {
        Block packed =
            Packing.of(
                parts.stream()
                    .map(
                        part ->
                            cache.get(
                                part,
                                shapes,
                                () ->
                                    new ColumnLayout(part, shapes, backward, earlier)
                                        .arrange(true)))
                    .toList(),
                room);
        double score = Packing.score(packed, room);
        if (best == null || score > bestScore) {
          best = diagram(packed, wrap);
          bestScore = score;
        }
      }
    }
    return Objects.requireNonNull(best);
  }

  private Map<String, CardShape> shapes(double wrap) {
    Map<String, Map<Integer, Boolean>> leftward = new HashMap<>();
    for (Edge link : graph.links()) {
      leftward
          .computeIfAbsent(link.from(), from -> new HashMap<>())
          .put(link.row(), backward.contains(link));
    }
    Map<String, CardShape> shapes = new HashMap<>();
    for (Card card : graph.cards()) {
      shapes.put(
          card.key(), CardLayout.of(card, wrap, leftward.getOrDefault(card.key(), Map.of())));
    }
    return shapes;
  }

  /** In the graph's own order. */
  private Diagram diagram(Block block, double wrap) {
    Map<String, Diagram.Box> boxes = new HashMap<>();
    block.boxes().forEach(box -> boxes.put(box.card().key(), box));
    Map<Edge, Diagram.Route> routes = new HashMap<>();
    block.routes().forEach(route -> routes.put(route.link(), route));
    return new Diagram(
        graph.cards().stream().map(card -> boxes.get(card.key())).toList(),
        graph.links().stream().map(routes::get).toList(),
        block.width(),
        block.height(),
        wrap,
        hues(graph, previous));
  }

  static Map<String, Integer> hues(ObjectGraph graph, Diagram previous) {
    Map<String, Integer> hues = new HashMap<>(previous.hues());
    graph.cards().stream()
        .map(Diagram::className)
        .filter(name -> !name.matches("|HASH|ARRAY|CODE|SCALAR|REF|GLOB"))
        .forEach(name -> hues.putIfAbsent(name, hues.size() % Diagram.HUES));
    return hues;
  }
}
