package nacre.core.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Draws cards and arrows as figures. */
public final class FigureBuilder {
  private static final double CORNER = 9;
  private static final double HEAD_LENGTH = 8;
  private static final double HEAD_WIDTH = 3.8;
  private static final double DOT = 3.4;
  private static final List<Card.Flag> BADGES =
      List.of(
          Card.Flag.FREED,
          Card.Flag.LEAKED,
          Card.Flag.NEW,
          Card.Flag.CHANGED,
          Card.Flag.CYCLE,
          Card.Flag.SEARCHED);

  private FigureBuilder() {}

  /** The one flag that a card wears as a badge. */
  public static Optional<Card.Flag> badge(Card card) {
    return BADGES.stream().filter(card::is).findFirst();
  }

  /** A card, with its upper left corner at the origin. */
  public static List<Figure> card(Diagram.Box box) {
    Card card = box.card();
    double width = box.width();
    double radius =
        card.isRoot() || card.is(Card.Flag.NAMED) || card.kind() == Card.Kind.CLASS
            ? 2
            : Metrics.RADIUS;
    List<Figure> figures = new ArrayList<>();
    if (card.kind() == Card.Kind.CROWD) {
      figures.add(PathBuilder.box(FigureStyle.PILE, 8, 8, width, box.height(), radius, radius));
      figures.add(PathBuilder.box(FigureStyle.PILE, 4, 4, width, box.height(), radius, radius));
    }
    figures.add(PathBuilder.box(FigureStyle.BODY, 0, 0, width, box.height(), radius, radius));
    figures.add(
        PathBuilder.box(
            FigureStyle.HEADER,
            0,
            0,
            width,
            Metrics.HEADER,
            radius,
            box.height() > Metrics.HEADER ? 0 : radius));
    figures.add(new Figure.Label(FigureStyle.TITLE, Metrics.PADDING, 18.5, card.title()));
    double right = width - Metrics.PADDING;
    if (card.closed()) {
      figures.add(new Figure.Label(FigureStyle.MORE, right - 8, 18, "+"));
      right -= 20;
    }
    if (!card.headerTag().isEmpty()) {
      figures.add(
          new Figure.Label(
              FigureStyle.TAG,
              right - Metrics.width(card.headerTag(), FigureStyle.TAG),
              18.5,
              card.headerTag()));
    }
    addRows(box, figures);
    figures.add(PathBuilder.box(FigureStyle.BORDER, 0, 0, width, box.height(), radius, radius));
    badge(card)
        .ifPresent(
            flag -> {
              String word =
                  flag == Card.Flag.SEARCHED ? card.tag() : flag.name().toLowerCase(Locale.ROOT);
              double length = Metrics.width(word, FigureStyle.BADGE_TEXT) + 10;
              figures.add(
                  PathBuilder.box(FigureStyle.BADGE, width - length - 6, -10, length, 16, 8, 8));
              figures.add(new Figure.Label(FigureStyle.BADGE_TEXT, width - length - 1, 2.2, word));
            });
    return figures;
  }

  private static void addRows(Diagram.Box box, List<Figure> figures) {
    Card card = box.card();
    for (int i = 0; i < card.rows().size(); i++) {
      CardRow row = card.rows().get(i);
      CardShape.Cell cell = box.shape().cells().get(i);
      if (cell.form().flows()) {
        addBox(row, cell, figures);
        continue;
      }
      if (row.changed()) {
        double width = cell.form() == CardRow.Form.LINE ? box.width() - 6 : cell.width() + 12;
        figures.add(
            PathBuilder.box(
                FigureStyle.CHANGED_ROW, 3, cell.y() + 1, width, Metrics.ROW - 2, 3, 3));
      }
      addText(FigureStyle.NAME, cell.x(), cell.y(), row.name(), figures);
      addText(FigureStyle.valueOf(row.tone().name()), cell.value(), cell.y(), row.text(), figures);
    }
    addText(FigureStyle.MORE, Metrics.PADDING, box.shape().footer(), Metrics.footer(card), figures);
  }

  private static void addBox(CardRow row, CardShape.Cell cell, List<Figure> figures) {
    double y = cell.y();
    double width = cell.x() + cell.width() - cell.value();
    FigureStyle tone = FigureStyle.valueOf(row.tone().name());
    if (row.changed()) {
      figures.add(rectangle(FigureStyle.CHANGED_ROW, cell.value(), y, width));
    }
    if (cell.form() == CardRow.Form.WORD) {
      addText(tone, cell.x() + Metrics.BOX_PADDING, y, row.name(), figures);
      return;
    }
    boolean shifted = cell.form() == CardRow.Form.SHIFTED;
    figures.add(
        rectangle(shifted ? FigureStyle.SHIFTED_BOX : FigureStyle.BOX, cell.value(), y, width));
    double inset =
        cell.lead().isEmpty() ? (width - Metrics.width(row.text(), tone)) / 2 : Metrics.BOX_PADDING;
    addText(tone, cell.value() + inset, y, row.text(), figures);
    if (cell.form() == CardRow.Form.ENTRY) {
      figures.add(rectangle(FigureStyle.KEY_BOX, cell.x(), y, cell.value() - cell.x()));
      String key = row.form() == CardRow.Form.ENTRY ? row.name() : row.index();
      addText(FigureStyle.NAME, cell.x() + Metrics.BOX_PADDING, y, key, figures);
      return;
    }
    double length = Metrics.width(CardLayout.caption(row), FigureStyle.FAINT);
    double start = cell.x() + (width - length) / 2;
    double below = y + Metrics.ROW - 2;
    addText(FigureStyle.TAG, start, below, shifted ? "" : row.index(), figures);
    double taker = start + length - Metrics.width(row.taker(), FigureStyle.TAKER);
    addText(FigureStyle.TAKER, taker, below, row.taker(), figures);
  }

  private static Figure rectangle(FigureStyle style, double x, double y, double width) {
    return new PathBuilder()
        .move(x, y)
        .line(x + width, y)
        .line(x + width, y + Metrics.ROW)
        .line(x, y + Metrics.ROW)
        .close()
        .in(style);
  }

  private static void addText(
      FigureStyle style, double x, double top, String text, List<Figure> figures) {
    if (!text.isEmpty()) {
      figures.add(new Figure.Label(style, x, top + 14, text));
    }
  }

  /** An arrow with rounded corners, in the diagram's coordinates. */
  public static List<Figure> arrow(Diagram.Route route) {
    if (route.link().kind() == Edge.Kind.FORMER) {
      return List.of();
    }
    List<Diagram.Point> points = route.points();
    Diagram.Point tail = points.get(0);
    Diagram.Point head = points.get(points.size() - 1);
    PathBuilder line = new PathBuilder().move(tail.x(), tail.y());
    for (int i = 1; i < points.size() - 1; i++) {
      Diagram.Point corner = points.get(i);
      Diagram.Point before = towards(corner, points.get(i - 1));
      Diagram.Point after = towards(corner, points.get(i + 1));
      line.line(before.x(), before.y()).curve(corner.x(), corner.y(), after.x(), after.y());
    }
    if (route.link().kind() == Edge.Kind.NAME) {
      return List.of(line.line(head.x(), head.y()).in(FigureStyle.LINE));
    }
    double base =
        head.x() - Math.copySign(HEAD_LENGTH, head.x() - points.get(points.size() - 2).x());
    return List.of(
        line.line(base, head.y()).in(FigureStyle.LINE),
        PathBuilder.box(
            FigureStyle.TIP, tail.x() - DOT, tail.y() - DOT, 2 * DOT, 2 * DOT, DOT, DOT),
        new PathBuilder()
            .move(head.x(), head.y())
            .line(base, head.y() - HEAD_WIDTH)
            .line(base, head.y() + HEAD_WIDTH)
            .close()
            .in(FigureStyle.TIP));
  }

  private static Diagram.Point towards(Diagram.Point from, Diagram.Point to) {
    double distance = Math.hypot(to.x() - from.x(), to.y() - from.y());
    double share = distance == 0 ? 0 : Math.min(CORNER / distance, 0.5);
    return new Diagram.Point(
        from.x() + (to.x() - from.x()) * share, from.y() + (to.y() - from.y()) * share);
  }
}
