package nacre.gui.source;

import javafx.scene.Group;
import javafx.scene.shape.Rectangle;
import nacre.gui.pane.FittedText;

/** The values at the end of a line. It sizes itself, and is much quicker to make than a label. */
final class ValuesTag extends Group {
  private final Rectangle back = new Rectangle();
  private final FittedText text = new FittedText();
  private double room;
  private double rowHeight;

  ValuesTag() {
    getStyleClass().add("inline-values");
    back.getStyleClass().add("inline-back");
    text.getStyleClass().add("inline-text");
    text.fontProperty().subscribe((before, now) -> fit());
    back.setManaged(false);
    setAutoSizeChildren(false);
    setMouseTransparent(true);
    getChildren().addAll(back, text);
    // Or its line would be measured again when it is added.
    layout();
  }

  /** Returns whether that is news. */
  boolean show(String values) {
    return text.show(values);
  }

  void place(double x, double width, double height) {
    setTranslateX(Math.rint(x));
    room = width;
    rowHeight = height;
    fit();
  }

  private void fit() {
    if (rowHeight > 0) {
      double margin = Math.rint(0.4 * text.getFont().getSize());
      text.fit(Math.max(0, room - 2 * margin), 0);
      back.setVisible(!text.getText().isEmpty());
      text.setLayoutX(margin);
      text.setLayoutY(Math.rint((rowHeight - text.getLayoutBounds().getHeight()) / 2));
      back.setY(1);
      back.setWidth(Math.ceil(text.getLayoutBounds().getWidth()) + 2 * margin);
      back.setHeight(rowHeight - 2);
    }
  }
}
