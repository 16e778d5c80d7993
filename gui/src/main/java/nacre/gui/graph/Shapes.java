package nacre.gui.graph;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import javafx.scene.shape.SVGPath;
import javafx.scene.shape.Shape;
import javafx.scene.text.Font;
import javafx.scene.text.FontWeight;
import javafx.scene.text.Text;
import nacre.core.graph.Figure;
import nacre.core.graph.FigureStyle;

/** Turns a drawing's figures into nodes. The style sheet colours them by their ink. */
final class Shapes {
  /** The width of a letter, as a share of the font's size. */
  static final double ADVANCE = 0.61;

  private static final String FAMILY =
      Stream.of("DejaVu Sans Mono", "Menlo", "Consolas")
          .filter(Font.getFamilies()::contains)
          .findFirst()
          .orElse("Monospaced");
  private static final Map<FigureStyle, Font> FONTS = new EnumMap<>(FigureStyle.class);

  private Shapes() {}

  /** A shape of the kind and the ink of a figure. */
  static Shape blank(Figure figure) {
    Shape shape;
    if (figure instanceof Figure.Words) {
      Text text = new Text();
      text.setFont(
          FONTS.computeIfAbsent(figure.style(), style -> font(style.size(), style.isBold())));
      text.getStyleClass().add("words");
      shape = text;
    } else {
      shape = new SVGPath();
    }
    shape.getStyleClass().add("ink-" + styleName(figure.style()));
    return shape;
  }

  static void shape(Shape shape, Figure figure) {
    if (figure instanceof Figure.Words words && shape instanceof Text text) {
      text.setText(words.text());
      text.setX(words.x());
      text.setY(words.y());
    } else if (figure instanceof Figure.Outline outline && shape instanceof SVGPath path) {
      path.setContent(outline.path());
    }
  }

  static Font font(double size, boolean bold) {
    return Font.font(FAMILY, bold ? FontWeight.BOLD : FontWeight.NORMAL, size);
  }

  static String styleName(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
