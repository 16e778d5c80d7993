package nacre.gui.objects;

import javafx.beans.value.ObservableValue;
import javafx.scene.control.Button;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.Region;
import nacre.gui.pane.PaneHost;
import nacre.gui.value.ValueTree;
import org.jspecify.annotations.Nullable;

/** A pane with a tree that can be costly to fill, and so is filled only while it can be seen. */
abstract class LazyPane extends BorderPane {
  final PaneHost host;
  final ValueTree tree;
  private @Nullable ObservableValue<Boolean> inFront;
  private boolean stale = true;

  LazyPane(PaneHost host, String id, String name) {
    this.host = host;
    tree = new ValueTree(host, name);
    tree.setId(id);
    setId(id + "-pane");
    setCenter(tree);
  }

  /** Reads the program, which is stopped. */
  abstract void fill();

  /** Shows that there is nothing to read. */
  abstract void empty();

  final void readWhile(ObservableValue<Boolean> seen) {
    inFront = seen;
    seen.addListener((property, before, now) -> catchUp());
    host.onRefresh(this::refresh);
    refresh();
  }

  final void refresh() {
    stale = true;
    catchUp();
  }

  private void catchUp() {
    if (host.stop().isEmpty()) {
      empty();
    } else if (stale && inFront != null && inFront.getValue()) {
      stale = false;
      fill();
    }
  }

  @Override
  public void requestFocus() {
    tree.requestFocus();
  }

  /** A button, whose action is in the tree's menu too. */
  final Button button(String id, String name, String key, String tip) {
    Button button = tree.menu().add(name, key, tip, new Button(name));
    button.setId(id);
    button.getStyleClass().add("small");
    button.setMinWidth(Region.USE_PREF_SIZE);
    button.managedProperty().bind(button.visibleProperty());
    return button;
  }
}
