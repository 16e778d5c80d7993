package nacre.core.graph;

/** A piece of a drawing. The window, SVG and PNG all draw the same figures. */
public sealed interface Figure {
  Ink ink();

  /** Text that starts at a point on its baseline. */
  record Words(Ink ink, double x, double y, String text) implements Figure {}

  /** A shape, as SVG path data of the absolute commands M, L, Q and Z, with spaces between all. */
  record Outline(Ink ink, String path) implements Figure {}
}
