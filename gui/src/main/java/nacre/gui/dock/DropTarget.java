package nacre.gui.dock;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import javafx.geometry.BoundingBox;
import javafx.geometry.Bounds;
import javafx.geometry.Point2D;
import javafx.geometry.Side;
import javafx.scene.Node;

/**
 * Where a dragged tab would go if it were let go now.
 *
 * @param outline the room that it would take, or the gap between two tabs, in the scene
 */
record DropTarget(Destination destination, Bounds outline) {
  /** How near, in pixels, the pointer must be to the window's edge to mean the whole of it. */
  private static final double EDGE = 12;

  /** How far into a group, as a part of its size, the pointer still means one of its sides. */
  private static final double MARGIN = 0.28;

  /** The target at a point of the scene; none where a drop would change nothing. */
  static Optional<DropTarget> at(
      Point2D point, DockedPane dragged, Node dock, Collection<DockedPane> panes) {
    Bounds whole = inScene(dock);
    if (!whole.contains(point)) {
      return Optional.empty();
    }
    Optional<DockedPane> under =
        panes.stream()
            .filter(pane -> pane.inFront.get() && inScene(pane.frame()).contains(point))
            .findFirst();
    boolean onTabs =
        under.filter(pane -> point.getY() < inScene(pane.content).getMinY()).isPresent();
    Side edge = nearest(side -> distance(point, whole, side));
    if (!onTabs && distance(point, whole, edge) < EDGE) {
      return Optional.of(
          new DropTarget(
              new Destination.Edge(edge), slice(whole, edge, TreeEdits.EDGE_SHARE / 100)));
    }
    return under.flatMap(
        front -> {
          List<DockedPane> others =
              panes.stream()
                  .filter(pane -> !pane.equals(dragged) && pane.frame().equals(front.frame()))
                  .sorted(Comparator.comparing(DropTarget::tabIndex))
                  .toList();
          if (others.isEmpty()) {
            return Optional.empty();
          }
          return onTabs
              ? amongTabs(point, others)
              : inGroup(point, dragged, front, others.get(others.size() - 1));
        });
  }

  private static Optional<DropTarget> amongTabs(Point2D point, List<DockedPane> others) {
    Optional<DropTarget> target = Optional.empty();
    for (DockedPane pane : others) {
      Bounds tab = pane.tabNode().filter(Node::isVisible).map(DropTarget::inScene).orElse(null);
      if (tab != null) {
        boolean after = point.getX() > tab.getCenterX();
        double x = after ? tab.getMaxX() : tab.getMinX();
        target =
            Optional.of(
                new DropTarget(
                    new Destination.Among(pane.id, after),
                    new BoundingBox(x - 2, tab.getMinY(), 4, tab.getHeight())));
        if (!after) {
          break;
        }
      }
    }
    return target;
  }

  private static Optional<DropTarget> inGroup(
      Point2D point, DockedPane dragged, DockedPane front, DockedPane last) {
    Bounds body = inScene(front.content);
    Bounds frame = inScene(front.frame());
    ToDoubleFunction<Side> depth =
        side ->
            distance(point, body, side) / (side.isVertical() ? body.getWidth() : body.getHeight());
    Side side = nearest(depth);
    if (front.isCentre() || depth.applyAsDouble(side) < MARGIN) {
      return Optional.of(
          new DropTarget(new Destination.Beside(last.id, side), slice(frame, side, 0.5)));
    }
    return dragged.frame().equals(front.frame())
        ? Optional.empty()
        : Optional.of(new DropTarget(new Destination.Among(last.id, true), frame));
  }

  private static int tabIndex(DockedPane pane) {
    return pane.isCentre() ? 0 : pane.tab.getTabPane().getTabs().indexOf(pane.tab);
  }

  private static Side nearest(ToDoubleFunction<Side> distance) {
    return Stream.of(Side.values()).min(Comparator.comparingDouble(distance)).orElseThrow();
  }

  private static double distance(Point2D point, Bounds box, Side side) {
    return switch (side) {
      case LEFT -> point.getX() - box.getMinX();
      case RIGHT -> box.getMaxX() - point.getX();
      case TOP -> point.getY() - box.getMinY();
      case BOTTOM -> box.getMaxY() - point.getY();
    };
  }

  private static Bounds slice(Bounds box, Side side, double part) {
    double width = box.getWidth() * (side.isVertical() ? part : 1);
    double height = box.getHeight() * (side.isVertical() ? 1 : part);
    return new BoundingBox(
        side == Side.RIGHT ? box.getMaxX() - width : box.getMinX(),
        side == Side.BOTTOM ? box.getMaxY() - height : box.getMinY(),
        width,
        height);
  }

  private static Bounds inScene(Node node) {
    return node.localToScene(node.getLayoutBounds());
  }
}
