package nacre.core.graph;

/** The sizes of cards. All text is in a fixed-width font, so no font is needed to measure it. */
final class Metrics {
  static final double HEADER = 28;
  static final double ROW = 20;
  static final double PADDING = 10;
  static final double RADIUS = 7;
  static final double BOX_PADDING = 5;
  private static final double ADVANCE = 0.605;

  private Metrics() {}

  static String footer(Card card) {
    if (card.more() == 0) {
      return "";
    }
    return card.kind() == Card.Kind.CROWD ? "open…" : CardText.count(card.more()) + " more…";
  }

  static double width(String text, FigureStyle style) {
    int columns = 0;
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      columns += isWide(text.codePointAt(i)) ? 2 : 1;
    }
    return columns * ADVANCE * style.size();
  }

  private static boolean isWide(int c) {
    return (c >= 0x2e80 && c <= 0xd7a3) || (c >= 0xf900 && c <= 0xff60) || c >= 0x1f000;
  }
}
