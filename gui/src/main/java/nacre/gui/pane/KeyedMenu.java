package nacre.gui.pane;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.KeyCombination;
import javafx.scene.input.KeyEvent;
import org.jspecify.annotations.Nullable;

/** A control's context menu, whose keys work only while that control has the focus. */
public final class KeyedMenu {
  private final Map<MenuItem, BooleanSupplier> items = new LinkedHashMap<>();
  private @Nullable ContextMenu popup;

  /** Adds an item, whose key is written as {@link KeyCombination#valueOf} reads it. */
  public void add(String name, String key, BooleanSupplier enabled, Runnable action) {
    MenuItem item = new MenuItem(name);
    item.setAccelerator(KeyCombination.valueOf(key));
    item.setOnAction(event -> action.run());
    items.put(item, enabled);
  }

  public void add(MenuItem item) {
    items.put(item, () -> !item.isDisable());
  }

  /** Not by {@code setContextMenu}, which would make the keys work all over the window. */
  public void install(Node control) {
    control.setOnContextMenuRequested(
        request -> {
          if (popup == null) {
            popup = new ContextMenu(items.keySet().toArray(MenuItem[]::new));
          }
          items.forEach((item, enabled) -> item.setDisable(!enabled.getAsBoolean()));
          popup.show(control.getScene().getWindow(), request.getScreenX(), request.getScreenY());
          request.consume();
        });
    control.addEventFilter(KeyEvent.KEY_PRESSED, this::pressed);
  }

  private void pressed(KeyEvent key) {
    if (key.getTarget() instanceof TextInputControl) {
      return;
    }
    items.forEach(
        (item, enabled) -> {
          KeyCombination keys = item.getAccelerator();
          if (!key.isConsumed() && keys != null && keys.match(key) && enabled.getAsBoolean()) {
            key.consume();
            item.fire();
          }
        });
  }
}
