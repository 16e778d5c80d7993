package nacre.gui.console;

import java.util.Optional;
import javafx.scene.Node;

/** What stands beside the lines of a transcript. Lines are numbered as in {@link LineBuffer}. */
interface Margin {
  Margin NONE = new Margin() {};

  /** A new node for a line, if it has one. */
  default Optional<Node> beside(long line) {
    return Optional.empty();
  }

  /** The text of a line was clicked. */
  default void clicked(long line) {}

  /** The transcript has been emptied, and its lines count from 0 again. */
  default void cleared() {}
}
