package nacre.core.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import nacre.core.value.PerlText;

/** Writes a diagram as SVG, which can stand alone or be put in a page. */
public final class SvgWriter {
  private static final Set<FigureStyle> NAMED_FOR_PAGES =
      Set.of(FigureStyle.MORE, FigureStyle.BORDER, FigureStyle.LINE, FigureStyle.TIP);

  private final StringBuilder out = new StringBuilder();

  private SvgWriter() {}

  /** One {@code svg} element, with no script and no outside resource. */
  public static String write(Diagram diagram) {
    return new SvgWriter().picture(diagram);
  }

  private String picture(Diagram diagram) {
    String width = PathBuilder.number(Math.max(1, diagram.width()));
    String height = PathBuilder.number(Math.max(1, diagram.height()));
    out.append(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"" + width + "\" height=\"" + height)
        .append("\" viewBox=\"0 0 " + width + " " + height + "\" xml:space=\"preserve\"")
        .append(" font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\">\n")
        .append("<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");
    cardsAndArrows(diagram).forEach(out::append);
    return out.append("</svg>\n").toString();
  }

  /**
   * A {@code g} element for each card and arrow. A card has its {@code data-key}, and {@code
   * data-id} if it is a value. An arrow has the key of its card in {@code data-to}.
   */
  public static List<String> cardsAndArrows(Diagram diagram) {
    Map<String, Card> cards = new HashMap<>();
    List<String> groups = new ArrayList<>();
    for (Diagram.Box box : diagram.boxes()) {
      cards.put(box.card().key(), box.card());
      groups.add(new SvgWriter().card(box, diagram.hue(box.card())));
    }
    for (Diagram.Route route : diagram.routes()) {
      if (route.link().kind() != Edge.Kind.FORMER) {
        groups.add(new SvgWriter().arrow(route, cards));
      }
    }
    return groups;
  }

  private String card(Diagram.Box box, int hue) {
    Card card = box.card();
    out.append("<g class=\"card" + (card.is(Card.Flag.CURRENT) ? " current" : ""))
        .append("\" data-key=\"" + escape(PerlText.printable(card.key())))
        .append(card.isValue() ? "\" data-id=\"" + card.id() : "")
        .append("\" transform=\"translate(" + PathBuilder.number(box.x()))
        .append(" " + PathBuilder.number(box.y()) + ")\">\n");
    FigureBuilder.card(box).forEach(figure -> add(figure, Palette.of(figure.style(), card, hue)));
    return out.append("</g>\n").toString();
  }

  private String arrow(Diagram.Route route, Map<String, Card> cards) {
    Edge link = route.link();
    Card from = Objects.requireNonNull(cards.get(link.from()));
    String words =
        from.title()
            + " "
            + from.rows().get(link.row()).name()
            + " to "
            + Objects.requireNonNull(cards.get(link.to())).title();
    out.append("<g class=\"link " + link.kind().name().toLowerCase(Locale.ROOT))
        .append("\" data-to=\"" + escape(PerlText.printable(link.to())))
        .append("\" aria-label=\"" + escape(words) + "\">\n");
    FigureBuilder.arrow(route).forEach(figure -> add(figure, Palette.of(figure.style(), link)));
    return out.append("</g>\n").toString();
  }

  private void add(Figure figure, Palette.Paint paint) {
    String fill = " fill=\"" + colour(paint.fill()) + "\"";
    if (NAMED_FOR_PAGES.contains(figure.style())) {
      fill += " class=\"" + figure.style().name().toLowerCase(Locale.ROOT) + "\"";
    }
    if (figure instanceof Figure.Label words) {
      out.append(
              "<text x=\""
                  + PathBuilder.number(words.x())
                  + "\" y=\""
                  + PathBuilder.number(words.y())
                  + "\""
                  + fill)
          .append(" font-size=\"" + PathBuilder.number(words.style().size()) + "\"")
          .append(words.style().isBold() ? " font-weight=\"bold\">" : ">")
          .append(escape(words.text()))
          .append("</text>\n");
    } else if (figure instanceof Figure.Outline outline) {
      out.append("<path d=\"" + outline.path() + "\"" + fill);
      if (paint.stroke() != Palette.NONE) {
        out.append(
                " stroke=\""
                    + colour(paint.stroke())
                    + "\" stroke-width=\""
                    + PathBuilder.number(paint.width())
                    + "\"")
            .append(paint.dashed() ? " stroke-dasharray=\"5 4\"" : "");
      }
      out.append("/>\n");
    }
  }

  static String colour(int rgb) {
    return rgb == Palette.NONE ? "none" : String.format("#%06x", rgb);
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replaceAll("[\\x{fffe}\\x{ffff}]", "?");
  }
}
