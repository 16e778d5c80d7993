package nacre.core.graph;

/** A piece of a drawing. The window, SVG and PNG all draw the same figures. */
public sealed interface Figure {
  FigureStyle style();

  /** Text that starts at a point on its baseline. */
  record Words(FigureStyle style, double x, double y, String text) implements Figure {}

  /** A shape, as SVG path data of the absolute commands M, L, Q and Z, with spaces between all. */
  record Outline(FigureStyle style, String path) implements Figure {}
}
