package nacre.core.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Gives each arrow a place of its own on the side of the card that it points to. */
final class Arrivals {
  private static final double APART = 9;
  private static final double CLEAR_OF_TAIL = 6;

  /** More arrows than this to one side are joined, as a sheaf of them would hide all else. */
  private static final int MOST_APART = 8;

  private Arrivals() {}

  /**
   * The heights at which some arrows arrive, from the top.
   *
   * @param tails the heights at which others leave that side
   */
  static List<Double> heights(int count, List<Double> tails) {
    if (count > MOST_APART) {
      return Collections.nCopies(count, Metrics.HEADER / 2);
    }
    List<Double> heights = new ArrayList<>();
    double first = Metrics.HEADER / 2 - APART * Math.min(count - 1, 1) / 2;
    for (int slot = 0; heights.size() < count; slot++) {
      double y = first + slot * APART;
      if (tails.stream().noneMatch(tail -> Math.abs(tail - y) < CLEAR_OF_TAIL)) {
        heights.add(y);
      }
    }
    return heights;
  }
}
