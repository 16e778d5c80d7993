package nacre.gui.dock;

import javafx.geometry.Side;

/** Where a pane can be moved to. */
public sealed interface Destination {
  /** Into another pane's group, next to its tab. */
  record Among(String neighbour, boolean after) implements Destination {}

  /** Into one half of the room that another pane's group has. */
  record Beside(String neighbour, Side side) implements Destination {}

  /** Along a whole side of the window. */
  record Edge(Side side) implements Destination {}
}
