package nacre.gui.graph;

import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.layout.Region;
import javafx.scene.transform.Scale;
import javafx.scene.transform.Translate;
import nacre.core.graph.Diagram;
import nacre.core.graph.Room;
import org.jspecify.annotations.Nullable;

/** Which part of a diagram is in view, and how large. */
final class Camera {
  private static final double SMALLEST = 0.05;
  private static final double LARGEST = 3;

  /** A card's text is then 12 pixels high. Only the user makes it smaller. */
  private static final double READABLE = 1;

  private static final double FAR = 0.45;
  private static final double EDGE = 24;
  private static final double ROOM_STEP = 8;

  private final Region viewport;
  private final Translate shift = new Translate();
  private final Scale scale = new Scale();
  private boolean steered;
  private double magnification = 1;

  Camera(Region viewport, Node world) {
    this.viewport = viewport;
    world.getTransforms().addAll(shift, scale);
  }

  double zoom() {
    return scale.getX();
  }

  /** In steps, so that a divider that is being dragged does not have each pixel laid out. */
  Room room() {
    double least = Math.min(READABLE, magnification);
    return viewport.getWidth() == 0
        ? Room.SHEET
        : new Room(
            Math.floor(viewport.getWidth() / least / ROOM_STEP) * ROOM_STEP,
            Math.floor(viewport.getHeight() / least / ROOM_STEP) * ROOM_STEP,
            magnification / least);
  }

  /** Whether cards are too small for their rows to be read. */
  ObservableValue<Boolean> isFar() {
    return scale.xProperty().map(zoom -> zoom.doubleValue() < FAR);
  }

  /** Sets how large a diagram that has room is shown, and hands the camera back. */
  void magnify(double factor) {
    magnification = factor;
    release();
  }

  /** Hands the camera back, so that it follows the diagram again. */
  void release() {
    steered = false;
  }

  void pan(double x, double y) {
    steered = true;
    move(x, y);
  }

  void zoomAt(double factor, double x, double y) {
    double before = zoom();
    setZoom(before * factor);
    double grown = zoom() / before;
    pan((x - shift.getX()) * (1 - grown), (y - shift.getY()) * (1 - grown));
  }

  void fit(Diagram diagram) {
    setZoom(fitting(diagram));
    centre(diagram.width() / 2, diagram.height() / 2);
    steered = zoom() < READABLE;
  }

  /** Makes up for a card's move, so that it stays where it was on screen. */
  void hold(Diagram.Box before, Diagram.Box after) {
    move((before.x() - after.x()) * zoom(), (before.y() - after.y()) * zoom());
  }

  /** Unless the user has steered, shows as much as can be read, around one card if not all. */
  void follow(Diagram diagram, Diagram.@Nullable Box centre) {
    if (steered || viewport.getWidth() == 0) {
      return;
    }
    double wanted = Math.max(fitting(diagram), Math.min(READABLE, magnification));
    boolean rescaled = wanted < zoom() || wanted > zoom() * 1.15 || zoom() < READABLE;
    if (rescaled) {
      setZoom(wanted);
    }
    double spare = viewport.getHeight() - diagram.height() * zoom();
    if (spare < -1 && centre != null) {
      // As little as shows the card, since what it leads to is beside and above it.
      double below = (centre.y() + centre.height()) * zoom() + EDGE - viewport.getHeight();
      shift.setY(Math.max(spare, -Math.max(0, Math.min(below, centre.y() * zoom()))));
    } else {
      shift.setY(Math.max(0, Math.min(spare, shift.getY())));
    }
    shift.setX(0);
  }

  /** Moves no more than it takes to bring a card into view, close enough to read if asked. */
  void reveal(Diagram.Box box, boolean readable) {
    if (readable && zoom() < READABLE) {
      setZoom(1);
      centre(box.x() + box.width() / 2, box.y() + box.height() / 2);
      steered = true;
    }
    double x =
        correction(shift.getX() + box.x() * zoom(), box.width() * zoom(), viewport.getWidth());
    double y =
        correction(shift.getY() + box.y() * zoom(), box.height() * zoom(), viewport.getHeight());
    if (x != 0 || y != 0) {
      pan(x, y);
    }
  }

  private static double correction(double start, double length, double room) {
    if (start >= 0 && start + length <= room) {
      return 0;
    }
    return Math.max(EDGE - start, Math.min(0, room - EDGE - start - length));
  }

  private double fitting(Diagram diagram) {
    return Math.min(
        magnification,
        Math.min(
            viewport.getWidth() / Math.max(1, diagram.width()),
            viewport.getHeight() / Math.max(1, diagram.height())));
  }

  private void centre(double x, double y) {
    shift.setX(viewport.getWidth() / 2 - x * zoom());
    shift.setY(viewport.getHeight() / 2 - y * zoom());
  }

  private void move(double x, double y) {
    shift.setX(shift.getX() + x);
    shift.setY(shift.getY() + y);
  }

  private void setZoom(double wanted) {
    double zoom = Math.max(SMALLEST, Math.min(LARGEST, wanted));
    scale.setX(zoom);
    scale.setY(zoom);
  }
}
