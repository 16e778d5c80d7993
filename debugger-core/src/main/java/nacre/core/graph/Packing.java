package nacre.core.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Puts blocks one below another, and beside one another when they run out of height. */
final class Packing {
  private static final double BELOW = 16;
  private static final double BESIDE = 20;
  private static final double ZOOM_STEP = 0.1;

  private record Place(double x, double y, double right, double bottom) {
    boolean overlaps(Place other) {
      return x < other.right + BESIDE
          && other.x < right + BESIDE
          && y < other.bottom + BELOW
          && other.y < bottom + BELOW;
    }
  }

  private Packing() {}

  /** The blocks as one, with a margin, as large as the room allows. */
  static Block of(List<Block> blocks, Room room) {
    Block best = within(blocks, room.width(), room.height());
    for (int step = 1; 1 + step * ZOOM_STEP <= room.zoom() + ZOOM_STEP / 2; step++) {
      double zoom = 1 + step * ZOOM_STEP;
      Block other = within(blocks, room.width() / zoom, room.height() / zoom);
      best = score(other, room) > score(best, room) ? other : best;
    }
    return best;
  }

  /** Higher is better. Of two that do not fit, one that is only too tall is easier to scroll. */
  static double score(Block packed, Room room) {
    return room.scaleOf(packed.width(), packed.height())
        * (packed.width() > room.width() ? 0.6 : 1);
  }

  private static Block within(List<Block> blocks, double width, double height) {
    List<Place> taken = new ArrayList<>();
    List<Diagram.Box> boxes = new ArrayList<>();
    List<Diagram.Route> routes = new ArrayList<>();
    double right = 0;
    double bottom = 0;
    for (Block block : blocks) {
      Place place = place(block, taken, width - Layout.MARGIN, height - Layout.MARGIN);
      taken.add(place);
      Block moved = block.moved(place.x, place.y);
      boxes.addAll(moved.boxes());
      routes.addAll(moved.routes());
      right = Math.max(right, place.right + Layout.MARGIN);
      bottom = Math.max(bottom, place.bottom + Layout.MARGIN);
    }
    return new Block(boxes, routes, right, bottom);
  }

  /** The leftmost free place in the room. Failing that, the highest that is not too far right. */
  private static Place place(Block block, List<Place> taken, double width, double height) {
    Set<Double> lefts = new TreeSet<>(List.of(Layout.MARGIN));
    Set<Double> tops = new TreeSet<>(List.of(Layout.MARGIN));
    for (Place each : taken) {
      lefts.add(each.right + BESIDE);
      tops.add(each.bottom + BELOW);
    }
    List<Place> free = new ArrayList<>();
    for (double x : lefts) {
      for (double y : tops) {
        Place place = new Place(x, y, x + block.width(), y + block.height());
        if ((x <= Layout.MARGIN || place.right <= width)
            && taken.stream().noneMatch(place::overlaps)) {
          free.add(place);
        }
      }
    }
    return free.stream()
        .filter(place -> place.bottom <= height)
        .findFirst()
        .orElseGet(() -> Collections.min(free, Comparator.comparing(Place::y)));
  }
}
