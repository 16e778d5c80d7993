package nacre.gui.memory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javafx.geometry.Rectangle2D;

/**
 * Lays out a treemap by the method of Bruls, Huizing and van Wijk, which keeps its tiles nearly
 * square.
 */
final class Squarify {
  private Squarify() {}

  /**
   * A tile for each weight, with an area in proportion to it. The weights are positive, and largest
   * first.
   */
  static List<Rectangle2D> tiles(double[] weights, double width, double height) {
    double scale = width * height / Arrays.stream(weights).sum();
    double[] areas = Arrays.stream(weights).map(weight -> weight * scale).toArray();
    List<Rectangle2D> tiles = new ArrayList<>();
    double x = 0;
    double y = 0;
    while (tiles.size() < areas.length) {
      boolean isColumn = width - x >= height - y;
      double side = Math.max(Double.MIN_NORMAL, isColumn ? height - y : width - x);
      int first = tiles.size();
      int end = endOfStrip(areas, first, side);
      double sum = Arrays.stream(areas, first, end).sum();
      double thickness = Math.min(sum / side, Math.max(0, isColumn ? width - x : height - y));
      double along = 0;
      for (int i = first; i < end; i++) {
        double length = side * areas[i] / sum;
        tiles.add(
            isColumn
                ? new Rectangle2D(x, y + along, thickness, length)
                : new Rectangle2D(x + along, y, length, thickness));
        along += length;
      }
      x += isColumn ? thickness : 0;
      y += isColumn ? 0 : thickness;
    }
    return tiles;
  }

  /** A strip takes tiles for as long as that makes its worst one squarer. */
  private static int endOfStrip(double[] areas, int first, double side) {
    double sum = areas[first];
    int end = first + 1;
    while (end < areas.length
        && worst(areas[first], areas[end], sum + areas[end], side)
            <= worst(areas[first], areas[end - 1], sum, side)) {
      sum += areas[end++];
    }
    return end;
  }

  private static double worst(double largest, double smallest, double sum, double side) {
    return Math.max(side * side * largest / (sum * sum), sum * sum / (side * side * smallest));
  }
}
