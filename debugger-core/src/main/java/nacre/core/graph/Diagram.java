package nacre.core.graph;

import java.util.List;
import java.util.Map;

/**
 * A graph that has been laid out. Lengths are in pixels at full size.
 *
 * @param wrap the width at which its cards' rows of boxes wrap
 * @param hues the colour of each class, from 0 below {@link #HUES}
 */
public record Diagram(
    List<Box> boxes,
    List<Route> routes,
    double width,
    double height,
    double wrap,
    Map<String, Integer> hues) {
  /** How many class colours there are. */
  public static final int HUES = 10;

  public static final Diagram EMPTY = new Diagram(List.of(), List.of(), 0, 0, 0, Map.of());

  /** A place. */
  public record Point(double x, double y) {
    Point plus(double right, double down) {
      return new Point(x + right, y + down);
    }
  }

  /** A card and where it is. */
  public record Box(Card card, double x, double y, CardShape shape) {
    public double width() {
      return shape.width();
    }

    public double height() {
      return shape.height();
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
    return new Layout(graph, EMPTY, Room.SHEET, new BlockCache()).arrange();
  }

  /** A graph with colours but no places, for a format that has no use for them. */
  public static Diagram unplaced(ObjectGraph graph) {
    return new Diagram(
        graph.cards().stream()
            .map(card -> new Box(card, 0, 0, new CardShape(0, 0, List.of(), 0)))
            .toList(),
        graph.links().stream().map(link -> new Route(link, List.of())).toList(),
        0,
        0,
        0,
        Layout.hues(graph, EMPTY));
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
