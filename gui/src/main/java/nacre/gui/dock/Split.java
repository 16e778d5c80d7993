package nacre.gui.dock;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.SplitPane;
import javafx.scene.input.MouseEvent;
import nacre.core.preferences.PaneTree;

/** Nodes side by side or one above another, whose proportions last while the window is resized. */
final class Split extends SplitPane {
  /** No part is remembered as less than this of the whole. */
  private static final double LEAST = 0.02;

  private final Consumer<Map<List<String>, Double>> resized;
  private List<PaneTree> parts = List.of();
  private boolean dragging;

  /**
   * @param resized is given the new share of each part, by its panes, when a divider is let go
   */
  Split(Orientation orientation, List<Node> items, Consumer<Map<List<String>, Double>> resized) {
    this.resized = resized;
    setOrientation(orientation);
    setMinSize(0, 0);
    getItems().setAll(items);
    addEventFilter(
        MouseEvent.MOUSE_PRESSED,
        press ->
            dragging =
                press.getTarget() instanceof Node node
                    && Stream.of(node, node.getParent()).anyMatch(this::isOwnDivider));
    addEventFilter(MouseEvent.MOUSE_RELEASED, release -> remember());
    // A split pane left to itself forgets its proportions whenever it is briefly small.
    layoutBoundsProperty().addListener((property, before, now) -> Platform.runLater(this::divide));
  }

  /** Sizes its items as the parts that they show. */
  void divideAs(List<PaneTree> shown) {
    parts = shown;
    divide();
  }

  private boolean isOwnDivider(Node node) {
    return equals(node.getParent()) && node.getStyleClass().contains("split-pane-divider");
  }

  private void divide() {
    if (!dragging) {
      double total = total();
      double sum = 0;
      for (int i = 0; i + 1 < parts.size(); i++) {
        sum += parts.get(i).share();
        setDividerPosition(i, sum / total);
      }
    }
  }

  private void remember() {
    if (dragging) {
      dragging = false;
      Map<List<String>, Double> shares = new HashMap<>();
      double[] positions = getDividerPositions();
      for (int i = 0; i < parts.size(); i++) {
        double end = i < positions.length ? positions[i] : 1;
        double start = i == 0 ? 0 : positions[i - 1];
        shares.put(parts.get(i).panes(), total() * Math.max(LEAST, end - start));
      }
      resized.accept(shares);
    }
  }

  private double total() {
    return parts.stream().mapToDouble(PaneTree::share).sum();
  }
}
