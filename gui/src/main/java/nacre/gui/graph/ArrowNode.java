package nacre.gui.graph;

import nacre.core.graph.Diagram;
import nacre.core.graph.Edge;
import nacre.core.graph.FigureBuilder;
import org.jspecify.annotations.Nullable;

/** One link on screen. */
final class ArrowNode extends Layer {
  private final Drawing drawing = new Drawing();
  private Diagram.@Nullable Route route;

  ArrowNode(Edge.Kind kind) {
    getStyleClass().addAll("graph-link", "link-" + Shapes.styleName(kind));
  }

  void show(Diagram.Route next) {
    if (!next.equals(route)) {
      route = next;
      hold(drawing.of(FigureBuilder.arrow(next)));
    }
  }
}
