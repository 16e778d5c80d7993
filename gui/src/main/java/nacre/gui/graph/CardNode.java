package nacre.gui.graph;

import java.util.stream.Collectors;
import javafx.geometry.VPos;
import javafx.scene.AccessibleRole;
import javafx.scene.Group;
import javafx.scene.shape.Rectangle;
import javafx.scene.text.Text;
import nacre.core.graph.Card;
import nacre.core.graph.Diagram;
import nacre.core.graph.Sketch;

/** One card on screen. */
final class CardNode extends Group {
  private static final double HALO = 4;
  private static final double LARGEST_CAPTION = 34;

  private final Diagram.Box box;

  CardNode(Diagram.Box box, int hue) {
    this.box = box;
    Card card = box.card();
    getStyleClass().addAll("graph-card", "kind-" + Shapes.styleName(card.kind()), "hue-" + hue);
    card.flags().forEach(flag -> getStyleClass().add("is-" + Shapes.styleName(flag)));
    Sketch.badge(card).ifPresent(flag -> getStyleClass().add("badge-" + Shapes.styleName(flag)));
    setAccessibleRole(AccessibleRole.TEXT);
    setAccessibleText(
        card.title()
            + card.rows().stream()
                .map(row -> ", " + row.name() + " " + row.text())
                .collect(Collectors.joining()));
    setUserData(card);
    Rectangle halo = new Rectangle(-HALO, -HALO, box.width() + 2 * HALO, box.height() + 2 * HALO);
    halo.getStyleClass().add("halo");
    getChildren().add(halo);
    Sketch.card(box).forEach(figure -> getChildren().add(Shapes.of(figure)));
    getChildren().add(caption());
    setLayoutX(box.x());
    setLayoutY(box.y());
  }

  Diagram.Box box() {
    return box;
  }

  Card card() {
    return box.card();
  }

  /** The name, as large as the card allows, for when it is too far away for its rows to be read. */
  private Text caption() {
    String name = card().title().replaceFirst(".*::(?=.)", "");
    double size =
        Math.min(
            Math.min(LARGEST_CAPTION, box.height() * 0.8),
            (box.width() - 8) / 0.61 / Math.max(1, name.length()));
    Text text = new Text(name);
    text.setFont(Shapes.font(Math.floor(size), true));
    text.setTextOrigin(VPos.CENTER);
    text.setX((box.width() - text.getLayoutBounds().getWidth()) / 2);
    text.setY(box.height() / 2);
    text.getStyleClass().add("far-caption");
    return text;
  }
}
