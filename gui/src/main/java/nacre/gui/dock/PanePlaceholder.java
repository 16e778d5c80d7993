package nacre.gui.dock;

import java.util.function.Supplier;
import javafx.scene.Node;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;

/** The place of a pane, which is blank until the pane is made. */
final class PanePlaceholder extends StackPane {
  private final Supplier<Region> maker;

  PanePlaceholder(Supplier<Region> maker) {
    this.maker = maker;
    setMinSize(0, 0);
  }

  void fill() {
    if (getChildren().isEmpty()) {
      Region pane = maker.get();
      pane.setMinSize(0, 0);
      getChildren().add(pane);
    }
  }

  @Override
  public void requestFocus() {
    getChildren().forEach(Node::requestFocus);
  }
}
