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
      List.of(Card.Flag.FREED, Card.Flag.LEAKED, Card.Flag.NEW, Card.Flag.CHANGED, Card.Flag.CYCLE);

  private FigureBuilder() {}

  /** The one flag that a card wears as a badge. */
  public static Optional<Card.Flag> badge(Card card) {
    return BADGES.stream().filter(card::is).findFirst();
  }

  /** A card, with its upper left corner at the origin. */
  public static List<Figure> card(Diagram.Box box) {
    Card card = box.card();
    double width = box.width();
    double radius = card.isRoot() ? 2 : Metrics.RADIUS;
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
    figures.add(new Figure.Words(FigureStyle.TITLE, Metrics.PADDING, 18.5, card.title()));
    double right = width - Metrics.PADDING;
    if (card.closed()) {
      figures.add(new Figure.Words(FigureStyle.MORE, right - 8, 18, "+"));
      right -= 20;
    }
    if (!card.tag().isEmpty()) {
      figures.add(
          new Figure.Words(
              FigureStyle.TAG, right - Metrics.width(card.tag(), FigureStyle.TAG), 18, card.tag()));
    }
    addRows(card, width, figures);
    figures.add(PathBuilder.box(FigureStyle.BORDER, 0, 0, width, box.height(), radius, radius));
    badge(card)
        .ifPresent(
            flag -> {
              String word = flag.name().toLowerCase(Locale.ROOT);
              double length = Metrics.width(word, FigureStyle.BADGE_TEXT) + 10;
              figures.add(
                  PathBuilder.box(FigureStyle.BADGE, width - length - 6, -8, length, 14, 7, 7));
              figures.add(new Figure.Words(FigureStyle.BADGE_TEXT, width - length - 1, 2.4, word));
            });
    return figures;
  }

  private static void addRows(Card card, double width, List<Figure> figures) {
    double column = Metrics.valueColumn(card);
    for (int i = 0; i < card.rows().size(); i++) {
      CardRow row = card.rows().get(i);
      double top = Metrics.rowTop(i);
      if (row.changed()) {
        figures.add(
            PathBuilder.box(FigureStyle.CHANGED_ROW, 3, top + 1, width - 6, Metrics.ROW - 2, 3, 3));
      }
      figures.add(new Figure.Words(FigureStyle.NAME, Metrics.PADDING, top + 14, row.name()));
      if (!row.text().isEmpty()) {
        figures.add(
            new Figure.Words(FigureStyle.valueOf(row.tone().name()), column, top + 14, row.text()));
      }
    }
    String footer = Metrics.footer(card);
    if (!footer.isEmpty()) {
      figures.add(
          new Figure.Words(
              FigureStyle.MORE, Metrics.PADDING, Metrics.rowTop(card.rows().size()) + 14, footer));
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
