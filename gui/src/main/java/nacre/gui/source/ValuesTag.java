package nacre.gui.source;

import javafx.geometry.VPos;
import javafx.scene.Group;
import javafx.scene.shape.Rectangle;
import javafx.scene.text.Text;

/** The values at the end of a line. It sizes itself, and is much quicker to make than a label. */
final class ValuesTag extends Group {
  private final Rectangle back = new Rectangle();
  private final Text text = new Text();
  private double rowHeight;

  ValuesTag() {
    getStyleClass().add("inline-values");
    back.getStyleClass().add("inline-back");
    text.getStyleClass().add("inline-text");
    text.setTextOrigin(VPos.TOP);
    text.fontProperty().subscribe((before, now) -> fit());
    back.setManaged(false);
    text.setManaged(false);
    setAutoSizeChildren(false);
    setMouseTransparent(true);
    getChildren().addAll(back, text);
    // Or its line would be measured again when it is added.
    layout();
  }

  /** Returns whether that is news. */
  boolean show(String values) {
    boolean differs = !values.equals(text.getText());
    text.setText(values);
    return differs;
  }

  void place(double x, double height) {
    setTranslateX(Math.rint(x));
    rowHeight = height;
    fit();
  }

  private void fit() {
    if (rowHeight > 0) {
      double margin = Math.rint(0.4 * text.getFont().getSize());
      text.setX(margin);
      text.setY(Math.rint((rowHeight - text.getLayoutBounds().getHeight()) / 2));
      back.setY(1);
      back.setWidth(Math.ceil(text.getLayoutBounds().getWidth()) + 2 * margin);
      back.setHeight(rowHeight - 2);
    }
  }
}
