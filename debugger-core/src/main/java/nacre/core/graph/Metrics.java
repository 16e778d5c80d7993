package nacre.core.graph;

/** The sizes of cards. All text is in a fixed-width font, so no font is needed to measure it. */
final class Metrics {
  static final double HEADER = 28;
  static final double ROW = 20;
  static final double PADDING = 10;
  static final double RADIUS = 7;
  private static final double GAP = 3;
  private static final double ADVANCE = 0.605;
  private static final double WIDTH_STEP = 12;

  private Metrics() {}

  static double rowTop(int row) {
    return HEADER + GAP + row * ROW;
  }

  static double height(Card card) {
    int lines = card.rows().size() + (footer(card).isEmpty() ? 0 : 1);
    return lines == 0 ? HEADER : rowTop(lines) + GAP;
  }

  static double width(Card card) {
    double widest = width(card.title(), FigureStyle.TITLE) + (card.closed() ? 20 : 0);
    if (!card.tag().isEmpty()) {
      widest += PADDING + width(card.tag(), FigureStyle.TAG);
    }
    widest = Math.max(widest, width(footer(card), FigureStyle.MORE));
    double valuesAt = valueColumn(card) - PADDING;
    for (CardRow row : card.rows()) {
      widest =
          Math.max(
              widest,
              row.text().isEmpty()
                  ? width(row.name(), FigureStyle.NAME)
                  : valuesAt + width(row.text(), FigureStyle.PLAIN));
    }
    return Math.ceil((Math.max(widest, 48) + 2 * PADDING) / WIDTH_STEP) * WIDTH_STEP;
  }

  static double valueColumn(Card card) {
    return 2 * PADDING
        + card.rows().stream()
            .filter(row -> !row.text().isEmpty())
            .mapToDouble(row -> width(row.name(), FigureStyle.NAME))
            .max()
            .orElse(0);
  }

  static String footer(Card card) {
    if (card.more() == 0) {
      return "";
    }
    return card.kind() == Card.Kind.CROWD ? "open…" : CardText.count(card.more()) + " more…";
  }

  static double width(String text, FigureStyle style) {
    return text.codePoints().map(c -> isWide(c) ? 2 : 1).sum() * ADVANCE * style.size();
  }

  private static boolean isWide(int c) {
    return (c >= 0x2e80 && c <= 0xd7a3) || (c >= 0xf900 && c <= 0xff60) || c >= 0x1f000;
  }
}
