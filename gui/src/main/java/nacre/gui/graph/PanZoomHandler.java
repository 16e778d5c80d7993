package nacre.gui.graph;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import javafx.geometry.Point2D;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;
import nacre.core.graph.Diagram;

/** The mouse, touch and keys that move about a diagram. */
final class PanZoomHandler {
  static final double ZOOM_STEP = 1.25;
  private static final double KEY_STEP = 80;

  private final DiagramView view;
  private final Camera camera;
  private Point2D grip = Point2D.ZERO;

  private PanZoomHandler(DiagramView view, Camera camera) {
    this.view = view;
    this.camera = camera;
  }

  static void install(DiagramView view, Camera camera) {
    PanZoomHandler steering = new PanZoomHandler(view, camera);
    view.setOnMousePressed(
        press -> {
          view.requestFocus();
          steering.grip = new Point2D(press.getX(), press.getY());
        });
    view.setOnMouseDragged(steering::dragged);
    view.setOnScroll(steering::scrolled);
    view.setOnZoom(pinch -> camera.zoomAt(pinch.getZoomFactor(), pinch.getX(), pinch.getY()));
    view.addEventHandler(KeyEvent.KEY_PRESSED, steering::pressed);
  }

  private void dragged(MouseEvent drag) {
    if (!drag.isStillSincePress()) {
      camera.pan(drag.getX() - grip.getX(), drag.getY() - grip.getY());
      grip = new Point2D(drag.getX(), drag.getY());
    }
  }

  private void scrolled(ScrollEvent scroll) {
    if (scroll.isShortcutDown()) {
      camera.zoomAt(Math.pow(ZOOM_STEP, scroll.getDeltaY() / 60), scroll.getX(), scroll.getY());
    } else {
      camera.pan(scroll.getDeltaX(), scroll.getDeltaY());
    }
    scroll.consume();
  }

  private void pressed(KeyEvent key) {
    if (key.isShortcutDown() || key.isAltDown()) {
      return;
    }
    switch (key.getCode()) {
      case LEFT -> go(key, -1, 0);
      case RIGHT -> go(key, 1, 0);
      case UP -> go(key, 0, -1);
      case DOWN -> go(key, 0, 1);
      case PLUS, ADD, EQUALS -> view.zoom(ZOOM_STEP);
      case MINUS, SUBTRACT -> view.zoom(1 / ZOOM_STEP);
      case DIGIT0, NUMPAD0 -> view.fit();
      default -> {
        return;
      }
    }
    key.consume();
  }

  /** Arrow keys choose the nearest card that way, and with Shift they pan. */
  private void go(KeyEvent key, int x, int y) {
    if (key.isShiftDown()) {
      camera.pan(-x * KEY_STEP, -y * KEY_STEP);
      return;
    }
    List<Diagram.Box> boxes = view.diagram().boxes();
    Diagram.Box from = view.selectedBox().orElse(null);
    Optional<Diagram.Box> next =
        from == null
            ? boxes.stream().findFirst()
            : boxes.stream()
                .filter(box -> (box.x() - from.x()) * x + (box.y() - from.y()) * y > 1)
                .min(
                    Comparator.comparingDouble(
                        box ->
                            Math.hypot(
                                (box.x() - from.x()) * (x == 0 ? 4 : 1), box.y() - from.y())));
    next.ifPresent(
        box -> {
          view.choose(box.card());
          view.reveal(box.card());
        });
  }
}
