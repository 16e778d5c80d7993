package nacre.core.graph;

/** What a figure is part of. A style sheet or a palette gives each its colours. */
public enum FigureStyle {
  BODY(0),
  HEADER(0),
  BORDER(0),
  /** The cards under the top one of a pile. */
  PILE(0),
  CHANGED_ROW(0),
  /** The box of an element or of a hash's value. */
  BOX(0),
  KEY_BOX(0),
  /** Where an argument was before it was shifted. */
  SHIFTED_BOX(0),
  TITLE(12.5),
  TAG(12),
  NAME(12),
  NUMBER(12),
  STRING(12),
  PLAIN(12),
  FAINT(12),
  /** The parameter that took an argument. */
  TAKER(12),
  MORE(12),
  BADGE(0),
  BADGE_TEXT(12),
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
