package nacre.gui.pane;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import javafx.geometry.Bounds;
import javafx.scene.Node;
import javafx.scene.control.ButtonBase;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyCombination;
import javafx.scene.input.KeyEvent;
import org.jspecify.annotations.Nullable;

/** A control's actions: its context menu, and keys that work only while it has the focus. */
public final class KeyedMenu {
  private static final String MARK = "keyed";

  private final List<Item> items = new ArrayList<>();
  private @Nullable ContextMenu popup;

  /**
   * One action.
   *
   * @param tip a sentence that says what it does
   */
  public record Item(
      String name, KeyCombination key, String tip, BooleanSupplier enabled, Runnable work) {

    /** A new item for a menu that is about to be shown. */
    public MenuItem menuItem() {
      MenuItem item = new MenuItem(name);
      item.setAccelerator(new KeyLabel(key.getDisplayText()));
      item.setUserData(tip);
      item.setDisable(!enabled.getAsBoolean());
      item.setOnAction(event -> run());
      return item;
    }

    /** Does it, if it is enabled. */
    public void run() {
      if (enabled.getAsBoolean()) {
        work.run();
      }
    }
  }

  /** Names a key in a menu. A real accelerator would work all over the window. */
  private static final class KeyLabel extends KeyCombination {
    private final String text;

    KeyLabel(String text) {
      this.text = text;
    }

    @Override
    public boolean match(KeyEvent event) {
      return false;
    }

    @Override
    public String getDisplayText() {
      return text;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof KeyLabel label && label.text.equals(text);
    }

    @Override
    public int hashCode() {
      return text.hashCode();
    }
  }

  /** The actions of all the controls in a pane. */
  public static List<Item> within(Node pane) {
    return pane.lookupAll("." + MARK).stream()
        .map(control -> (KeyedMenu) Objects.requireNonNull(control.getProperties().get(MARK)))
        .flatMap(menu -> menu.items.stream())
        .toList();
  }

  /** Adds an action, whose key is written as {@link KeyCombination#valueOf} reads it. */
  public void add(String name, String key, String tip, BooleanSupplier enabled, Runnable work) {
    items.add(new Item(name, KeyCombination.valueOf(key), tip, enabled, work));
  }

  /** Adds what a button does, and gives the button the same tooltip. */
  public <B extends ButtonBase> B add(String name, String key, String tip, B button) {
    add(name, key, tip, () -> button.isVisible() && !button.isDisabled(), button::fire);
    String keyText = items.get(items.size() - 1).key().getDisplayText();
    button.setAccessibleText(name);
    button.setAccessibleHelp(tip);
    Controls.explainOnHover(button, () -> Controls.tip(name, keyText, tip));
    return button;
  }

  public void install(Node control) {
    control.getStyleClass().add(MARK);
    control.getProperties().put(MARK, this);
    control.setOnContextMenuRequested(
        request -> {
          popUp(control, request.getScreenX(), request.getScreenY());
          request.consume();
        });
    control.addEventFilter(KeyEvent.KEY_PRESSED, key -> pressed(control, key));
  }

  private void popUp(Node control, double x, double y) {
    if (popup == null) {
      popup = new ContextMenu();
    }
    popup.getItems().setAll(items.stream().map(Item::menuItem).toList());
    popup.show(control.getScene().getWindow(), x, y);
    Controls.explain(popup.getItems());
  }

  private void pressed(Node control, KeyEvent key) {
    if (key.getTarget() instanceof TextInputControl) {
      return;
    }
    // On Linux, JavaFX does not take these keys as a request for the menu.
    if (key.getCode() == KeyCode.CONTEXT_MENU
        || (key.getCode() == KeyCode.F10 && key.isShiftDown())) {
      Bounds place = control.localToScreen(control.getLayoutBounds());
      popUp(control, place.getCenterX(), place.getMinY());
      key.consume();
      return;
    }
    for (Item item : items) {
      if (item.key().match(key) && item.enabled().getAsBoolean()) {
        key.consume();
        item.work().run();
        return;
      }
    }
  }
}
