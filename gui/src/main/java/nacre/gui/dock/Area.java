package nacre.gui.dock;

/** Where a pane goes when a layout does not name it: among the tabs of a pane of its kind. */
public enum Area {
  /** The source, which has tabs of its own and so shares its place with no other pane. */
  CENTRE("source"),
  SIDE("graph"),
  FRAMES("stack"),
  VALUES("lexicals"),
  PACKAGES("symbols"),
  TEXT("console");

  final String neighbour;

  Area(String neighbour) {
    this.neighbour = neighbour;
  }
}
