package nacre.gui.dock;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.SplitPane;
import javafx.scene.input.MouseEvent;

/** Nodes side by side or one above another, whose sizes last while others come and go. */
final class Split extends SplitPane {
  /** A node, with the name under which its share is kept and the share that it starts with. */
  record Part(String name, double share, Node node) {}

  private final Map<String, Double> shares;
  private List<Part> parts = List.of();
  private boolean dragging;

  Split(Orientation orientation, Map<String, Double> shares) {
    this.shares = shares;
    setOrientation(orientation);
    addEventFilter(
        MouseEvent.MOUSE_PRESSED,
        press ->
            dragging =
                press.getTarget() instanceof Node node
                    && Stream.of(node, node.getParent())
                        .anyMatch(near -> near.getStyleClass().contains("split-pane-divider")));
    addEventFilter(MouseEvent.MOUSE_RELEASED, release -> remember());
    // A split pane left to itself forgets its proportions whenever it is briefly small.
    layoutBoundsProperty().addListener((property, before, now) -> Platform.runLater(this::divide));
  }

  void show(List<Part> wanted) {
    parts = wanted;
    List<Node> nodes = wanted.stream().map(Part::node).toList();
    if (!nodes.equals(getItems())) {
      getItems().setAll(nodes);
    }
    divide();
  }

  /** Makes a part larger or smaller by a factor. */
  void scale(String name, double factor) {
    parts.stream()
        .filter(part -> part.name().equals(name))
        .forEach(part -> shares.put(name, Math.max(5, Math.min(300, shareOf(part) * factor))));
    divide();
  }

  private void divide() {
    if (!dragging) {
      double total = total();
      double sum = 0;
      for (int i = 0; i + 1 < parts.size(); i++) {
        sum += shareOf(parts.get(i));
        setDividerPosition(i, sum / total);
      }
    }
  }

  private void remember() {
    if (dragging) {
      double total = total();
      double[] positions = getDividerPositions();
      for (int i = 0; i < parts.size(); i++) {
        double end = i < positions.length ? positions[i] : 1;
        shares.put(parts.get(i).name(), total * (end - (i == 0 ? 0 : positions[i - 1])));
      }
      dragging = false;
    }
  }

  private double total() {
    return parts.stream().mapToDouble(this::shareOf).sum();
  }

  private double shareOf(Part part) {
    return Math.max(1, shares.getOrDefault(part.name(), part.share()));
  }
}
