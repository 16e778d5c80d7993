package nacre.gui.pane;

import javafx.scene.Node;
import javafx.scene.layout.Pane;

/** Nodes side by side. When room runs short, the last ones give way first. */
public final class InlineBox extends Pane {
  private static final double GAP = 6;

  public InlineBox(Node... parts) {
    super(parts);
  }

  @Override
  protected double computePrefWidth(double height) {
    return 0;
  }

  @Override
  protected double computePrefHeight(double width) {
    return getChildren().stream().mapToDouble(part -> part.prefHeight(-1)).max().orElse(0);
  }

  @Override
  protected void layoutChildren() {
    double x = 0;
    for (Node part : getChildren()) {
      double width =
          Math.max(
              0,
              Math.min(snapSizeX(Math.min(part.prefWidth(-1), part.maxWidth(-1))), getWidth() - x));
      double height = snapSizeY(part.prefHeight(-1));
      part.resizeRelocate(x, snapPositionY((getHeight() - height) / 2), width, height);
      x += width == 0 ? 0 : width + GAP;
    }
  }
}
