package nacre.core.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import nacre.core.graph.CardRow.Form;
import nacre.core.graph.Diagram.Point;

/**
 * Arranges the rows of one card. An arrow from a box rises to a lane of its own above the boxes,
 * and follows that out of the card, so that it crosses no text.
 */
final class CardLayout {
  private static final double GAP = 3;
  private static final double LANE = 7;
  private static final double INDEX_LINE = 16;
  private static final double DOT_ROOM = 14;
  private static final double LEAST_BOX = 24;
  private static final double ENTRY_GAP = 6;
  private static final double WIDTH_STEP = 6;

  /** A longer name of a reference does not push the values of the other rows to the right. */
  private static final double ALIGNED_NAME = 90;

  private final Card card;
  private final double wrap;
  private final Map<Integer, Boolean> leftward;
  private final double column;
  private final List<CardShape.Cell> cells = new ArrayList<>();
  private double top = Metrics.HEADER + GAP;
  private double right;

  private CardLayout(Card card, double wrap, Map<Integer, Boolean> leftward) {
    this.card = card;
    this.wrap = wrap;
    this.leftward = leftward;
    column =
        2 * Metrics.PADDING
            + card.rows().stream()
                .filter(row -> !row.form().flows())
                .filter(
                    row ->
                        row.form() == Form.HEADING
                            || !row.text().isEmpty()
                            || width(row.name()) <= ALIGNED_NAME)
                .mapToDouble(row -> width(row.name()))
                .max()
                .orElse(0);
  }

  /**
   * @param wrap the width at which boxes go on in another line
   * @param leftward for each row that has an arrow, whether it leaves on the left
   */
  static CardShape of(Card card, double wrap, Map<Integer, Boolean> leftward) {
    return new CardLayout(card, wrap, leftward).arrange();
  }

  private CardShape arrange() {
    List<CardRow> rows = card.rows();
    while (cells.size() < rows.size()) {
      int first = cells.size();
      CardRow row = rows.get(first);
      int start = row.form().flows() ? first : first + 1;
      int end = start;
      while (row.form() != Form.LINE
          && end < rows.size()
          && rows.get(end).form().flows()
          && (rows.get(end).form() == Form.WORD) == (rows.get(start).form() == Form.WORD)) {
        end++;
      }
      if (start == end) {
        addLine(first);
      } else {
        addRun(first, start, end);
      }
    }
    String footer = Metrics.footer(card);
    double heading = Metrics.width(card.title(), FigureStyle.TITLE) + (card.closed() ? 20 : 0);
    if (!card.headerTag().isEmpty()) {
      heading += Metrics.PADDING + Metrics.width(card.headerTag(), FigureStyle.TAG);
    }
    if (card.is(Card.Flag.SEARCHED)) {
      heading = Math.max(heading, Metrics.width(card.tag(), FigureStyle.BADGE_TEXT));
    }
    double widest =
        Math.max(right, Metrics.PADDING + Math.max(48, Math.max(heading, width(footer))));
    double bottom = top + (footer.isEmpty() ? 0 : Metrics.ROW);
    return new CardShape(
        Math.ceil((widest + Metrics.PADDING) / WIDTH_STEP) * WIDTH_STEP,
        rows.isEmpty() && footer.isEmpty() ? Metrics.HEADER : bottom + GAP,
        cells,
        top);
  }

  private void addLine(int index) {
    CardRow row = card.rows().get(index);
    double end =
        row.text().isEmpty() ? Metrics.PADDING + width(row.name()) : column + width(row.text());
    List<Point> lead = List.of();
    Boolean left = leftward.get(index);
    if (left != null) {
      double dot = Math.max(column + 4, end + 10);
      lead = List.of(new Point(left ? 0 : dot, top + Metrics.ROW / 2));
      end = left ? end : dot;
    }
    cells.add(
        new CardShape.Cell(Form.LINE, Metrics.PADDING, top, end - Metrics.PADDING, column, lead));
    right = Math.max(right, end);
    top += Metrics.ROW;
  }

  /** The rows from {@code start} to {@code end}, after their heading if {@code first} is one. */
  private void addRun(int first, int start, int end) {
    double left = first < start ? column : Metrics.PADDING;
    double room = wrap - left - Metrics.PADDING;
    boolean stacked =
        end - start > 2
            && IntStream.range(start, end).allMatch(i -> card.rows().get(i).taker().isEmpty())
            && IntStream.range(start, end).mapToDouble(i -> outer(i, false)).average().orElse(0)
                > room / 2;
    for (int from = start; from < end; ) {
      int to = from + 1;
      double used = outer(from, stacked);
      while (to < end && used + outer(to, stacked) <= room) {
        used += outer(to++, stacked);
      }
      addBoxes(from == start ? first : from, from, to, left, stacked);
      from = to;
    }
  }

  private void addBoxes(int first, int from, int to, double left, boolean stacked) {
    // The arrow that has furthest to go is highest, so that none crosses another.
    List<Integer> lanes = new ArrayList<>();
    IntStream.range(from, to - 1)
        .filter(i -> Boolean.FALSE.equals(leftward.get(i)))
        .forEach(lanes::add);
    IntStream.range(from, to)
        .filter(i -> leftward.getOrDefault(i, false))
        .forEach(i -> lanes.add(0, i));
    double y = top + 2 + lanes.size() * LANE;
    if (first < from) {
      double name = width(card.rows().get(first).name());
      cells.add(new CardShape.Cell(Form.HEADING, Metrics.PADDING, y, name, column, List.of()));
    }
    double x = left;
    boolean indexed = false;
    for (int i = from; i < to; i++) {
      CardRow row = card.rows().get(i);
      Form form = form(i, stacked);
      double width = inner(i, stacked);
      List<Point> lead = new ArrayList<>();
      if (leftward.containsKey(i)) {
        boolean alone = row.text().isEmpty() && form != Form.ENTRY;
        double dot = alone ? x + width / 2 : x + width - LEAST_BOX / 2;
        lead.add(new Point(dot, y + Metrics.ROW / 2));
        if (lanes.contains(i)) {
          lead.add(new Point(dot, top + 2 + lanes.indexOf(i) * LANE));
        }
      }
      cells.add(new CardShape.Cell(form, x, y, width, form == Form.ENTRY ? x + key(row) : x, lead));
      indexed |= (form == Form.ELEMENT || form == Form.SHIFTED) && !caption(row).isEmpty();
      right = Math.max(right, x + width);
      x += outer(i, stacked);
    }
    top = y + Metrics.ROW + (indexed ? INDEX_LINE : 2);
  }

  private Form form(int index, boolean stacked) {
    CardRow row = card.rows().get(index);
    return stacked && row.form() == Form.ELEMENT && !row.name().isEmpty() ? Form.ENTRY : row.form();
  }

  private double outer(int index, boolean stacked) {
    return inner(index, stacked) + (form(index, stacked) == Form.ENTRY ? ENTRY_GAP : 0);
  }

  private double inner(int index, boolean stacked) {
    CardRow row = card.rows().get(index);
    double value =
        Math.max(LEAST_BOX, padded(row.text()) + (leftward.containsKey(index) ? DOT_ROOM : 0));
    return switch (form(index, stacked)) {
      case ENTRY -> key(row) + value;
      case WORD -> padded(row.name());
      default -> Math.max(value, Math.ceil(width(caption(row))) + (row.taker().isEmpty() ? 6 : 14));
    };
  }

  private static double key(CardRow row) {
    return padded(row.form() == Form.ENTRY ? row.name() : row.index());
  }

  /** What stands beneath an element's box. */
  static String caption(CardRow row) {
    return ((row.form() == Form.SHIFTED ? "" : row.index()) + " " + row.taker()).strip();
  }

  private static double padded(String text) {
    return Math.ceil(width(text)) + 2 * Metrics.BOX_PADDING;
  }

  private static double width(String text) {
    return Metrics.width(text, FigureStyle.PLAIN);
  }
}
