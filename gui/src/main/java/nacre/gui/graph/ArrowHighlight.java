package nacre.gui.graph;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.geometry.Point2D;
import javafx.geometry.Rectangle2D;
import nacre.core.graph.Diagram;
import nacre.core.graph.Edge;

/** Which arrows stand out: those under the pointer, or the one that the keyboard has reached. */
final class ArrowHighlight {
  private static final double REACH = 4.5;

  private ArrowHighlight() {}

  /** At a point of the diagram: an arrow, a row's arrow, or those that lead to a card's title. */
  static List<Edge> at(Diagram diagram, Point2D point) {
    Optional<Diagram.Route> nearest =
        diagram.routes().stream()
            .filter(
                route -> route.link().kind() != Edge.Kind.FORMER && distance(route, point) <= REACH)
            .min(Comparator.comparingDouble(route -> distance(route, point)));
    if (nearest.isPresent()) {
      return List.of(nearest.get().link());
    }
    for (Diagram.Box box : diagram.boxes()) {
      if (new Rectangle2D(box.x(), box.y(), box.width(), box.height()).contains(point)) {
        String key = box.card().key();
        int row = box.shape().rowAt(point.getX() - box.x(), point.getY() - box.y());
        return links(diagram)
            .filter(
                link ->
                    row < 0 ? link.to().equals(key) : link.from().equals(key) && link.row() == row)
            .toList();
      }
    }
    return List.of();
  }

  /** The arrow of a card that comes after one that is lit, going round. With no card, of any. */
  static List<Edge> next(Diagram diagram, String card, List<Edge> lit) {
    List<Edge> own =
        links(diagram)
            .filter(link -> card.isEmpty() || link.from().equals(card) || link.to().equals(card))
            .toList();
    int last = lit.size() == 1 ? own.indexOf(lit.get(0)) : -1;
    return own.isEmpty() ? own : List.of(own.get((last + 1) % own.size()));
  }

  private static Stream<Edge> links(Diagram diagram) {
    return diagram.routes().stream()
        .map(Diagram.Route::link)
        .filter(link -> link.kind() != Edge.Kind.FORMER);
  }

  /** Every run is level or upright. */
  private static double distance(Diagram.Route route, Point2D point) {
    double least = Double.MAX_VALUE;
    for (int i = 1; i < route.points().size(); i++) {
      Diagram.Point start = route.points().get(i - 1);
      Diagram.Point end = route.points().get(i);
      least =
          Math.min(
              least,
              point.distance(
                  between(start.x(), end.x(), point.getX()),
                  between(start.y(), end.y(), point.getY())));
    }
    return least;
  }

  private static double between(double one, double other, double wanted) {
    return Math.max(Math.min(one, other), Math.min(Math.max(one, other), wanted));
  }
}
