package nacre.gui.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import javafx.scene.shape.Shape;
import nacre.core.graph.Figure;
import nacre.core.graph.FigureStyle;

/** The shapes of one card or arrow. They are used again, since styling a new one is slow. */
final class Drawing {
  private Map<FigureStyle, Deque<Shape>> shapes = new EnumMap<>(FigureStyle.class);

  /** A shape for each figure, in the same order. */
  List<Shape> of(List<Figure> figures) {
    Map<FigureStyle, Deque<Shape>> spare = shapes;
    shapes = new EnumMap<>(FigureStyle.class);
    List<Shape> drawn = new ArrayList<>();
    for (Figure figure : figures) {
      Deque<Shape> alike = spare.get(figure.style());
      Shape shape = alike == null || alike.isEmpty() ? Shapes.blank(figure) : alike.removeFirst();
      Shapes.shape(shape, figure);
      shapes.computeIfAbsent(figure.style(), style -> new ArrayDeque<>()).add(shape);
      drawn.add(shape);
    }
    return drawn;
  }
}
