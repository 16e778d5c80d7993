package nacre.gui.dock;

/** The places where panes can be. Panes in the same place share it as tabs. */
public enum Area {
  /** The source, which has tabs of its own. */
  CENTRE(true, 54),
  SIDE(true, 46),
  FRAMES(false, 22),
  VALUES(false, 28),
  PACKAGES(false, 21),
  TEXT(false, 29);

  final boolean upper;
  final double share;

  Area(boolean upper, double share) {
    this.upper = upper;
    this.share = share;
  }
}
