package nacre.core.graph;

/**
 * The space that a picture will be shown in, in pixels.
 *
 * @param zoom how much it would be enlarged if it had the space
 */
public record Room(double width, double height, double zoom) {
  /** For a picture that is saved in a file. */
  public static final Room SHEET = new Room(900, 1200, 1);

  /** The scale at which something of a size would be shown whole. */
  double scaleOf(double wide, double high) {
    return Math.min(zoom, Math.min(width / Math.max(1, wide), height / Math.max(1, high)));
  }
}
