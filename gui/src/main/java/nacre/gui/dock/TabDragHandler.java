package nacre.gui.dock;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import javafx.event.EventHandler;
import javafx.geometry.Point2D;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.Region;
import nacre.gui.pane.Controls;
import org.jspecify.annotations.Nullable;

/** Lets a tab be dragged, and outlines where its pane would go. Esc gives the drag up. */
final class TabDragHandler {
  /** A press that moves fewer pixels than this is a click. */
  private static final double THRESHOLD = 8;

  private final Dock dock;
  private final Collection<DockedPane> panes;
  private final EventHandler<KeyEvent> escape = this::keyPressed;
  private final Region outline = new Region();
  private final Label title = Controls.label("", "dragged-tab");
  private @Nullable DockedPane pressed;
  private Point2D start = Point2D.ZERO;

  private TabDragHandler(Dock dock, Collection<DockedPane> panes) {
    this.dock = dock;
    this.panes = panes;
    outline.getStyleClass().add("drop-outline");
    for (Node node : List.of(outline, title)) {
      node.setManaged(false);
      node.setMouseTransparent(true);
    }
  }

  static void install(Dock dock, Collection<DockedPane> panes) {
    TabDragHandler handler = new TabDragHandler(dock, panes);
    dock.addEventFilter(MouseEvent.MOUSE_PRESSED, handler::press);
    dock.addEventFilter(MouseEvent.MOUSE_DRAGGED, handler::drag);
    dock.addEventFilter(MouseEvent.MOUSE_RELEASED, handler::release);
  }

  private void press(MouseEvent event) {
    end();
    if (event.getButton() == MouseButton.PRIMARY) {
      pressed = dock.paneOfTab(event.getTarget()).orElse(null);
      start = pointOf(event);
    }
  }

  private void drag(MouseEvent event) {
    Point2D point = pointOf(event);
    if (pressed == null
        || !pressed.open.get()
        || (!isDragging() && point.distance(start) < THRESHOLD)) {
      return;
    }
    if (!isDragging()) {
      title.setText(pressed.tab.getText());
      dock.getChildren().addAll(outline, title);
      dock.getScene().addEventFilter(KeyEvent.KEY_PRESSED, escape);
      title.applyCss();
      title.autosize();
    }
    Optional<DropTarget> target = DropTarget.at(point, pressed, dock, panes);
    outline.setVisible(target.isPresent());
    target
        .map(found -> dock.sceneToLocal(found.outline()))
        .ifPresent(
            box ->
                outline.resizeRelocate(
                    box.getMinX(), box.getMinY(), box.getWidth(), box.getHeight()));
    Point2D local = dock.sceneToLocal(point);
    title.relocate(
        Math.max(0, Math.min(local.getX() + 12, dock.getWidth() - title.getWidth())),
        Math.max(0, Math.min(local.getY() + 12, dock.getHeight() - title.getHeight())));
  }

  private void release(MouseEvent event) {
    DockedPane dragged = isDragging() ? pressed : null;
    end();
    if (dragged != null) {
      DropTarget.at(pointOf(event), dragged, dock, panes)
          .ifPresent(target -> dock.move(dragged.id, target.destination()));
    }
  }

  private void keyPressed(KeyEvent key) {
    if (key.getCode() == KeyCode.ESCAPE) {
      key.consume();
      end();
    }
  }

  private boolean isDragging() {
    return outline.getParent() != null;
  }

  private void end() {
    pressed = null;
    if (isDragging()) {
      dock.getChildren().removeAll(outline, title);
      Optional.ofNullable(dock.getScene())
          .ifPresent(scene -> scene.removeEventFilter(KeyEvent.KEY_PRESSED, escape));
    }
  }

  private static Point2D pointOf(MouseEvent event) {
    return new Point2D(event.getSceneX(), event.getSceneY());
  }
}
