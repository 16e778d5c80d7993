package nacre.gui.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import javafx.css.PseudoClass;
import javafx.geometry.VPos;
import javafx.scene.AccessibleRole;
import javafx.scene.Node;
import javafx.scene.shape.Rectangle;
import javafx.scene.text.Text;
import nacre.core.graph.Card;
import nacre.core.graph.Diagram;
import nacre.core.graph.FigureBuilder;

/** One card on screen, for as long as its key is in the diagram. */
final class CardNode extends Layer {
  private static final double HALO = 4;
  private static final double LARGEST_CAPTION = 34;

  private final Drawing drawing = new Drawing();
  private final Rectangle halo = new Rectangle(-HALO, -HALO, 0, 0);
  private final Text caption = new Text();
  private Diagram.Box box;

  CardNode(Diagram.Box first, int hue) {
    box = first;
    setAccessibleRole(AccessibleRole.TEXT);
    halo.getStyleClass().add("halo");
    caption.getStyleClass().add("far-caption");
    caption.setTextOrigin(VPos.CENTER);
    draw();
    show(first, hue);
  }

  void show(Diagram.Box next, int hue) {
    boolean alike = next.card().equals(card()) && next.shape().equals(box.shape());
    box = next;
    if (!alike) {
      draw();
    }
    List<String> classes =
        List.of("graph-card", "kind-" + Shapes.styleName(card().kind()), "hue-" + hue);
    if (!classes.equals(getStyleClass())) {
      getStyleClass().setAll(classes);
    }
    setLayoutX(box.x());
    setLayoutY(box.y());
  }

  Diagram.Box box() {
    return box;
  }

  Card card() {
    return box.card();
  }

  private void draw() {
    Card card = card();
    Card.Flag badge = FigureBuilder.badge(card).orElse(null);
    for (Card.Flag flag : Card.Flag.values()) {
      String name = Shapes.styleName(flag);
      pseudoClassStateChanged(PseudoClass.getPseudoClass(name), card.is(flag));
      pseudoClassStateChanged(PseudoClass.getPseudoClass("badge-" + name), flag == badge);
    }
    setAccessibleText(
        card.title()
            + card.rows().stream()
                .map(row -> ", " + row.name() + " " + row.text())
                .collect(Collectors.joining()));
    setUserData(card);
    halo.setWidth(box.width() + 2 * HALO);
    halo.setHeight(box.height() + 2 * HALO);
    fitCaption();
    List<Node> parts = new ArrayList<>(List.of(halo));
    parts.addAll(drawing.of(FigureBuilder.card(box)));
    parts.add(caption);
    hold(parts);
  }

  /** The name, as large as the card allows, for when it is too far away for its rows to be read. */
  private void fitCaption() {
    String name = card().title().replaceFirst(".*::(?=.)", "");
    double size =
        Math.floor(
            Math.min(
                Math.min(LARGEST_CAPTION, box.height() * 0.8),
                (box.width() - 8) / Shapes.ADVANCE / Math.max(1, name.length())));
    caption.setText(name);
    if (size != caption.getFont().getSize() || caption.getParent() == null) {
      caption.setFont(Shapes.font(size, true));
    }
    caption.setX((box.width() - name.length() * size * Shapes.ADVANCE) / 2);
    caption.setY(box.height() / 2);
  }
}
