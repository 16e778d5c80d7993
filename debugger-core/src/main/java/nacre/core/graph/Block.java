package nacre.core.graph;

import java.util.List;

/** A part of a diagram that has been laid out, and can be moved as one. */
record Block(List<Diagram.Box> boxes, List<Diagram.Route> routes, double width, double height) {
  Block moved(double x, double y) {
    return new Block(
        boxes.stream()
            .map(box -> new Diagram.Box(box.card(), box.x() + x, box.y() + y, box.shape()))
            .toList(),
        routes.stream()
            .map(
                route ->
                    new Diagram.Route(
                        route.link(),
                        route.points().stream().map(point -> point.plus(x, y)).toList()))
            .toList(),
        width,
        height);
  }

  int crossings() {
    int count = 0;
    for (int i = 0; i < routes.size(); i++) {
      for (int j = 0; j < i; j++) {
        count += crossings(routes.get(i).points(), routes.get(j).points());
      }
    }
    return count;
  }

  private static int crossings(List<Diagram.Point> one, List<Diagram.Point> other) {
    int count = 0;
    for (int i = 1; i < one.size(); i++) {
      for (int j = 1; j < other.size(); j++) {
        if (cuts(one.get(i - 1), one.get(i), other.get(j - 1), other.get(j))
            || cuts(other.get(j - 1), other.get(j), one.get(i - 1), one.get(i))) {
          count++;
        }
      }
    }
    return count;
  }

  /** Whether a level run passes through an upright one. */
  private static boolean cuts(
      Diagram.Point start, Diagram.Point end, Diagram.Point top, Diagram.Point bottom) {
    return (top.x() - start.x()) * (top.x() - end.x()) < 0
        && (start.y() - top.y()) * (start.y() - bottom.y()) < 0;
  }
}
