package nacre.gui.action;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import javafx.geometry.Orientation;
import javafx.scene.Scene;
import javafx.scene.control.Button;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuBar;
import javafx.scene.control.MenuItem;
import javafx.scene.control.Separator;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import nacre.gui.pane.Controls;
import org.jspecify.annotations.Nullable;

/** Every action of a window. Adding one here puts it in the menus, the toolbar and the keymap. */
public final class Actions {
  /** The menus, in order. */
  public enum Heading {
    FILE("_File"),
    EDIT("_Edit"),
    VIEW("_View"),
    GO("_Go"),
    RUN("_Run"),
    BREAKPOINTS("_Breakpoints"),
    PANES("_Panes"),
    HELP("_Help");

    private final String title;

    Heading(String title) {
      this.title = title;
    }
  }

  private final List<Action> all = new ArrayList<>();
  private final Map<Heading, Menu> menus = new EnumMap<>(Heading.class);
  private final MenuBar menuBar = new MenuBar();
  private final HBox buttons = new HBox();
  private @Nullable KeyCode held;
  private boolean repeating;

  public Actions() {
    for (Heading heading : Heading.values()) {
      Menu menu = new Menu(heading.title);
      menu.setOnShown(event -> Controls.explain(menu.getItems()));
      menus.put(heading, menu);
      menuBar.getMenus().add(menu);
    }
    menuBar.setAccessibleText("Menus");
    menuBar.setMinWidth(Region.USE_PREF_SIZE);
    buttons.getStyleClass().add("tool-buttons");
  }

  /** Adds a group of related actions to the end of a menu. */
  public void add(Heading heading, Action... group) {
    List<MenuItem> items = menu(heading).getItems();
    if (!items.isEmpty()) {
      items.add(new SeparatorMenuItem());
    }
    if (Stream.of(group).anyMatch(Action::isInToolbar)) {
      buttons.getChildren().add(new Separator(Orientation.VERTICAL));
    }
    for (Action action : group) {
      all.add(action);
      items.add(action.menuItem());
      if (action.isInToolbar()) {
        Button button = action.button();
        // The keyboard reaches these through their keys; a click leaves the focus where it was.
        button.setFocusTraversable(false);
        buttons.getChildren().add(button);
      }
    }
  }

  /** Adds a menu of actions to the end of a menu. */
  public void addSubmenu(Heading heading, String title, Action... group) {
    Menu submenu = new Menu(title);
    submenu.setOnShown(event -> Controls.explain(submenu.getItems()));
    for (Action action : group) {
      all.add(action);
      submenu.getItems().add(action.menuItem());
    }
    menu(heading).getItems().add(submenu);
  }

  public List<Action> all() {
    return List.copyOf(all);
  }

  public Action get(String id) {
    return all.stream().filter(action -> action.id().equals(id)).findFirst().orElseThrow();
  }

  public Menu menu(Heading heading) {
    return Objects.requireNonNull(menus.get(heading));
  }

  public MenuBar menuBar() {
    return menuBar;
  }

  public HBox toolbar() {
    return buttons;
  }

  /** Whether the action now running comes from a key that is being held down. */
  public boolean isRepeating() {
    return repeating;
  }

  /** Makes the keys work in a scene, before any control can take them. */
  public void listenTo(Scene scene) {
    scene.addEventFilter(KeyEvent.KEY_PRESSED, this::pressed);
    scene.addEventFilter(KeyEvent.KEY_RELEASED, key -> held = null);
  }

  private void pressed(KeyEvent key) {
    boolean again = key.getCode() == held;
    held = key.getCode();
    for (Action action : all) {
      if (action.claims(key)) {
        key.consume();
        repeating = again;
        try {
          action.run();
        } finally {
          repeating = false;
        }
        return;
      }
    }
  }
}
