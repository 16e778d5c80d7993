package nacre.tests.picture;

import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import nacre.core.graph.Diagram;
import nacre.core.graph.Edge;
import nacre.core.graph.Figure;
import nacre.core.graph.FigureBuilder;
import nacre.core.graph.FigureStyle;

/** Measures a diagram from its coordinates alone, with Java2D's geometry. */
record Geometry(Diagram diagram) {
  /** Parallel runs closer than this read as one. */
  private static final double APART = 4;

  private record Run(Edge link, Line2D line, boolean nearTail) {
    boolean isLevel() {
      return Math.abs(line.getY1() - line.getY2()) < 0.01;
    }
  }

  private record Pair(Run one, Run other) {}

  /** Arrows that run together or through a card, and cards or words that lie on one another. */
  List<String> faults() {
    List<String> faults = new ArrayList<>();
    pairs()
        .filter(Geometry::runsTogether)
        .forEach(pair -> faults.add(pair.one.link + " runs with " + pair.other.link));
    List<Run> runs = runs();
    for (Diagram.Box box : diagram.boxes()) {
      String key = box.card().key();
      Rectangle2D inside =
          new Rectangle2D.Double(box.x() + 1, box.y() + 1, box.width() - 2, box.height() - 2);
      runs.stream()
          .filter(
              run -> run.line.intersects(inside) && !(run.nearTail && run.link.from().equals(key)))
          .forEach(run -> faults.add(run.link + " goes through " + key));
      diagram.boxes().stream()
          .filter(
              other ->
                  !other.equals(box)
                      && inside.intersects(other.x(), other.y(), other.width(), other.height()))
          .forEach(other -> faults.add(key + " lies on " + other.card().key()));
      List<Rectangle2D> taken = new ArrayList<>();
      for (Figure figure : FigureBuilder.card(box)) {
        if (figure instanceof Figure.Label words && words.style() != FigureStyle.BADGE_TEXT) {
          double width = words.text().length() * words.style().size() * 0.602;
          Rectangle2D ink =
              new Rectangle2D.Double(box.x() + words.x(), box.y() + words.y() - 9, width, 11);
          if (!inside.contains(ink)
              || taken.stream().anyMatch(ink::intersects)
              || runs.stream().anyMatch(run -> run.line.intersects(ink))) {
            faults.add(words.text() + " cannot be read on " + key);
          }
          taken.add(ink);
        }
      }
    }
    return faults;
  }

  long crossings() {
    return pairs()
        .filter(
            pair ->
                pair.one.isLevel() != pair.other.isLevel()
                    && pair.one.line.intersectsLine(pair.other.line))
        .count();
  }

  private static boolean runsTogether(Pair pair) {
    Rectangle2D one = pair.one.line.getBounds2D();
    Rectangle2D other = pair.other.line.getBounds2D();
    double across =
        Math.min(one.getMaxX(), other.getMaxX()) - Math.max(one.getMinX(), other.getMinX());
    double down =
        Math.min(one.getMaxY(), other.getMaxY()) - Math.max(one.getMinY(), other.getMinY());
    return pair.one.isLevel() == pair.other.isLevel()
        && (pair.one.isLevel() ? across > 0 && down > -APART : down > 0 && across > -APART);
  }

  private Stream<Pair> pairs() {
    List<Run> runs = runs();
    return IntStream.range(0, runs.size())
        .boxed()
        .flatMap(i -> runs.stream().limit(i).map(other -> new Pair(runs.get(i), other)))
        .filter(pair -> !pair.one.link.equals(pair.other.link));
  }

  private List<Run> runs() {
    List<Run> runs = new ArrayList<>();
    for (Diagram.Route route : diagram.routes()) {
      List<Diagram.Point> points = route.points();
      for (int i = 1; i < points.size() && route.link().kind() != Edge.Kind.FORMER; i++) {
        Diagram.Point start = points.get(i - 1);
        runs.add(
            new Run(
                route.link(),
                new Line2D.Double(start.x(), start.y(), points.get(i).x(), points.get(i).y()),
                i <= 2));
      }
    }
    return runs;
  }
}
