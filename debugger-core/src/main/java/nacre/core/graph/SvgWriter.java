package nacre.core.graph;

import java.util.Locale;

/** Writes a diagram as SVG, which can stand alone or be put in a page. */
public final class SvgWriter {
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
    for (Diagram.Box box : diagram.boxes()) {
      out.append(
          "<g class=\"card\" transform=\"translate("
              + PathBuilder.number(box.x())
              + " "
              + PathBuilder.number(box.y())
              + ")\">\n");
      for (Figure figure : FigureBuilder.card(box)) {
        add(figure, Palette.of(figure.style(), box.card(), diagram.hue(box.card())));
      }
      out.append("</g>\n");
    }
    for (Diagram.Route route : diagram.routes()) {
      out.append(
          "<g class=\"link " + route.link().kind().name().toLowerCase(Locale.ROOT) + "\">\n");
      FigureBuilder.arrow(route)
          .forEach(figure -> add(figure, Palette.of(figure.style(), route.link())));
      out.append("</g>\n");
    }
    return out.append("</svg>\n").toString();
  }

  private void add(Figure figure, Palette.Paint paint) {
    String fill = " fill=\"" + colour(paint.fill()) + "\"";
    if (figure instanceof Figure.Words words) {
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
