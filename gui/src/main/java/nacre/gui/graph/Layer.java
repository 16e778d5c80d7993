package nacre.gui.graph;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javafx.scene.Group;
import javafx.scene.Node;

/** A group whose children can be replaced without disturbing those that stay. */
class Layer extends Group {
  Layer() {
    setAutoSizeChildren(false);
  }

  /** Unless it only changes their order, {@code setAll} has every child's styles matched again. */
  final void hold(List<? extends Node> wanted) {
    if (!wanted.equals(getChildren())) {
      Set<Node> missing = new HashSet<>(wanted);
      getChildren().retainAll(missing);
      getChildren().forEach(missing::remove);
      getChildren().addAll(wanted.stream().filter(missing::contains).toList());
      if (!wanted.equals(getChildren())) {
        getChildren().setAll(wanted);
      }
    }
  }
}
