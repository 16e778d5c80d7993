package nacre.gui.graph;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.shape.SVGPath;
import javafx.scene.text.Font;
import javafx.scene.text.FontWeight;
import javafx.scene.text.Text;
import nacre.core.graph.Figure;
import nacre.core.graph.Ink;

/** Turns a drawing's figures into nodes. The style sheet colours them by their ink. */
final class Shapes {
  private static final String FAMILY =
      Stream.of("DejaVu Sans Mono", "Menlo", "Consolas")
          .filter(Font.getFamilies()::contains)
          .findFirst()
          .orElse("Monospaced");
  private static final Map<Ink, Font> FONTS = new EnumMap<>(Ink.class);

  private Shapes() {}

  static Node of(Figure figure) {
    Node node;
    if (figure instanceof Figure.Words words) {
      Text text = new Text(words.x(), words.y(), words.text());
      text.setFont(FONTS.computeIfAbsent(words.ink(), ink -> font(ink.size(), ink.isBold())));
      text.getStyleClass().add("words");
      node = text;
    } else {
      SVGPath path = new SVGPath();
      path.setContent(((Figure.Outline) figure).path());
      node = path;
    }
    node.getStyleClass().add("ink-" + styleName(figure.ink()));
    return node;
  }

  static Font font(double size, boolean bold) {
    return Font.font(FAMILY, bold ? FontWeight.BOLD : FontWeight.NORMAL, size);
  }

  static String styleName(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
