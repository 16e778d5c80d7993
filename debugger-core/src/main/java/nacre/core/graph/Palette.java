package nacre.core.graph;

/** The colours of exported pictures, which are always on white. */
final class Palette {
  static final int NONE = -1;
  static final int WHITE = 0xffffff;
  private static final int TEXT = 0x1f2328;
  private static final int MUTED = 0x59636e;
  private static final int FAINT = 0x8c959f;
  private static final int ACCENT = 0x0969da;
  private static final int LOOKUP = 0x9a6700;
  private static final int DANGER = 0xcf222e;
  private static final int[] HUES = {
    0x3b82f6, 0x10a37f, 0xa855f7, 0xe08a00, 0x06a6c4, 0xdb5aa6, 0x7ba318, 0x6366f1, 0xb0764a,
    0x4f8a8b
  };

  /** How to paint a figure. Colours are 0xRRGGBB, or {@link #NONE}. */
  record Paint(int fill, int stroke, double width, boolean dashed) {}

  private Palette() {}

  static Paint of(FigureStyle style, Card card, int hue) {
    boolean freed = card.is(Card.Flag.FREED);
    int colour = freed ? FAINT : card.is(Card.Flag.CURRENT) ? ACCENT : hue < 0 ? FAINT : HUES[hue];
    if (freed && style.size() > 0 && style != FigureStyle.BADGE_TEXT) {
      return fill(FAINT);
    }
    return switch (style) {
      case BODY, BADGE_TEXT -> fill(WHITE);
      case HEADER -> fill(tint(colour));
      case PILE -> new Paint(WHITE, colour, 1, false);
      case BORDER ->
          card.is(Card.Flag.LEAKED) || card.is(Card.Flag.SEARCHED)
              ? new Paint(NONE, card.is(Card.Flag.LEAKED) ? DANGER : LOOKUP, 2, false)
              : new Paint(NONE, colour, 1.2, freed);
      case BOX, SHIFTED_BOX -> new Paint(NONE, FAINT, 1, style == FigureStyle.SHIFTED_BOX);
      case KEY_BOX -> new Paint(tint(FAINT), FAINT, 1, false);
      case CHANGED_ROW -> fill(0xfff1b8);
      case TITLE, PLAIN -> fill(TEXT);
      case TAG, NAME, LINE, TIP -> fill(MUTED);
      case NUMBER, MORE, TAKER -> fill(ACCENT);
      case STRING -> fill(0x1a7f37);
      case FAINT -> fill(0x6e7781);
      case BADGE ->
          fill(
              switch (FigureBuilder.badge(card).orElseThrow()) {
                case NEW -> 0x1f883d;
                case CHANGED, SEARCHED -> LOOKUP;
                case FREED -> MUTED;
                default -> DANGER;
              });
    };
  }

  static Paint of(FigureStyle style, Edge link) {
    Paint line =
        switch (link.kind()) {
          case CYCLE -> new Paint(NONE, DANGER, 2, false);
          case LOOKUP -> new Paint(NONE, LOOKUP, 2.4, false);
          case WEAK -> new Paint(NONE, FAINT, 1.3, true);
          case NAME -> new Paint(NONE, 0xc8d1da, 4, false);
          default -> new Paint(NONE, MUTED, 1.3, false);
        };
    return style == FigureStyle.LINE ? line : fill(line.stroke());
  }

  private static Paint fill(int colour) {
    return new Paint(colour, NONE, 0, false);
  }

  private static int tint(int colour) {
    int mixed = 0;
    for (int shift = 0; shift <= 16; shift += 8) {
      mixed |= (255 - (255 - ((colour >> shift) & 255)) / 5) << shift;
    }
    return mixed;
  }
}
