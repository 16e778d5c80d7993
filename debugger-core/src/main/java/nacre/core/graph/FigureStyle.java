package nacre.core.graph;

/** What a figure is part of. A style sheet or a palette gives each its colours. */
public enum FigureStyle {
  BODY(0),
  HEADER(0),
  BORDER(0),
  /** The cards under the top one of a pile. */
  PILE(0),
  CHANGED_ROW(0),
  TITLE(12.5),
  TAG(10.5),
  NAME(12),
  NUMBER(12),
  STRING(12),
  PLAIN(12),
  FAINT(12),
  MORE(11),
  BADGE(0),
  BADGE_TEXT(9.5),
  LINE(0),
  /** The dot at an arrow's tail, and its head. */
  TIP(0);

  private final double size;

  FigureStyle(double size) {
    this.size = size;
  }

  /** The font size of text in this ink. */
  public double size() {
    return size;
  }

  public boolean isBold() {
    return this == TITLE || this == BADGE_TEXT;
  }
}
