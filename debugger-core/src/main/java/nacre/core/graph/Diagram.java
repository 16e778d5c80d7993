package nacre.core.graph;

import java.util.List;
import java.util.Map;

/**
 * A graph that has been laid out. Lengths are in pixels at full size.
 *
 * @param hues the colour of each class, from 0 below {@link #HUES}
 */
public record Diagram(
    List<Box> boxes, List<Route> routes, double width, double height, Map<String, Integer> hues) {
  /** How many class colours there are. */
  public static final int HUES = 10;

  public static final Diagram EMPTY = new Diagram(List.of(), List.of(), 0, 0, Map.of());

  /** A place. */
  public record Point(double x, double y) {}

  /** A card and where it is. */
  public record Box(Card card, double x, double y, double width, double height) {
    /** The index of the row at a height within the card: -1 above them, their number below. */
    public int rowAt(double offset) {
      return offset < Metrics.HEADER
          ? -1
          : (int)
              Math.min(card.rows().size(), Math.max(0, offset - Metrics.rowTop(0)) / Metrics.ROW);
    }
  }

  /** A link and the corners that it passes, from its tail to its head. */
  public record Route(Edge link, List<Point> points) {
    public Route {
      points = List.copyOf(points);
    }
  }

  public Diagram {
    boxes = List.copyOf(boxes);
    routes = List.copyOf(routes);
    hues = Map.copyOf(hues);
  }

  /** Lays out a graph that follows no other. */
  public static Diagram of(ObjectGraph graph) {
    return new Layout(graph, EMPTY).arrange();
  }

  /** A graph with colours but no places, for a format that has no use for them. */
  public static Diagram unplaced(ObjectGraph graph) {
    return new Diagram(
        graph.cards().stream().map(card -> new Box(card, 0, 0, 0, 0)).toList(),
        graph.links().stream().map(link -> new Route(link, List.of())).toList(),
        0,
        0,
        new Layout(graph, EMPTY).hues());
  }

  /** The colour of a card, or -1 for one that has no class. */
  public int hue(Card card) {
    return hues.getOrDefault(className(card), -1);
  }

  /** A crowd takes the colour of its commonest class. */
  static String className(Card card) {
    return switch (card.kind()) {
      case OBJECT, CLASS -> card.title();
      case CROWD -> card.rows().isEmpty() ? "" : card.rows().get(0).name();
      default -> "";
    };
  }
}
