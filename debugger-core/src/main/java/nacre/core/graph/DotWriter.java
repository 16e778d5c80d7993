package nacre.core.graph;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Writes a graph for Graphviz, which does its own layout. */
final class DotWriter {
  private DotWriter() {}

  static String write(Diagram diagram) {
    StringBuilder out = new StringBuilder("digraph objects {\n  rankdir=LR;\n");
    out.append("  node [shape=plain, fontname=\"monospace\", fontsize=11];\n");
    Map<String, String> names = new HashMap<>();
    Map<String, Card> cards = new HashMap<>();
    for (Diagram.Box box : diagram.boxes()) {
      Card card = box.card();
      String name = "n" + names.size();
      names.put(card.key(), name);
      cards.put(card.key(), card);
      out.append("  " + name + " [label=<" + table(card, diagram.hue(card)) + ">];\n");
    }
    for (Diagram.Route route : diagram.routes()) {
      Edge link = route.link();
      if (link.kind() == Edge.Kind.FORMER) {
        continue;
      }
      String field = Objects.requireNonNull(cards.get(link.from())).rows().get(link.row()).name();
      String style =
          switch (link.kind()) {
            case WEAK -> ", style=dashed, label=\"weak\"";
            case CYCLE -> ", color=\"#cf222e\", penwidth=2";
            default -> "";
          };
      out.append("  " + names.get(link.from()) + ":r" + link.row() + " -> " + names.get(link.to()))
          .append(" [tooltip=\"" + text(field) + "\"" + style + "];\n");
    }
    return out.append("}\n").toString();
  }

  private static String table(Card card, int hue) {
    StringBuilder out =
        new StringBuilder(
            "<table border=\"1\" cellborder=\"0\" cellspacing=\"0\" cellpadding=\"3\">");
    out.append(
            "<tr><td bgcolor=\""
                + SvgWriter.colour(Palette.of(FigureStyle.HEADER, card, hue).fill())
                + "\">")
        .append("<b>" + text(card.title()) + " </b>" + text(card.tag()) + "</td></tr>");
    for (int i = 0; i < card.rows().size(); i++) {
      CardRow row = card.rows().get(i);
      out.append(
          "<tr><td align=\"left\" port=\"r"
              + i
              + "\">"
              + text(row.name() + "  " + row.text())
              + "</td></tr>");
    }
    if (card.closed() || card.more() > 0) {
      out.append(
          "<tr><td>"
              + (card.closed() || card.kind() == Card.Kind.CROWD ? "…" : Metrics.footer(card))
              + "</td></tr>");
    }
    return out.append("</table>").toString();
  }

  /** Graphviz expands {@code \N} and its like even in a table. */
  private static String text(String raw) {
    return SvgWriter.escape(raw).replace("\\", "\\\\");
  }
}
