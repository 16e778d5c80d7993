package nacre.gui.pane;

import java.util.List;
import java.util.function.Supplier;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Control;
import javafx.scene.control.Label;
import javafx.scene.control.MenuItem;
import javafx.scene.control.Tab;
import javafx.scene.control.TextField;
import javafx.scene.control.Tooltip;
import javafx.scene.input.Clipboard;
import javafx.scene.input.ClipboardContent;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.util.Duration;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.javafx.FontIcon;

/** The small controls that every pane has, each with a tooltip and an accessible name. */
public final class Controls {
  private Controls() {}

  public static Label label(String text, String styleClass) {
    Label label = new Label(text);
    label.getStyleClass().add(styleClass);
    return label;
  }

  /** A flat button that shows only an icon. */
  public static Button iconButton(Ikon icon, String name, Runnable action) {
    return iconButton(icon, name, name, action);
  }

  /** The same, with a tooltip that says more than its name. */
  public static Button iconButton(Ikon icon, String name, String tip, Runnable action) {
    Button button = iconButton(icon, action);
    button.setAccessibleText(name);
    explainOnHover(button, () -> tip);
    return button;
  }

  /** The same, for a {@link KeyedMenu} to name. */
  public static Button iconButton(Ikon icon, Runnable action) {
    Button button = new Button(null, new FontIcon(icon));
    button.getStyleClass().addAll("flat", "icon-button");
    button.setOnAction(event -> action.run());
    return button;
  }

  /** A one-line field, whose prompt is also its name. */
  public static TextField field(String id, String prompt) {
    return field(new TextField(), id, prompt);
  }

  /** The same, for a special kind of field. */
  public static <F extends TextField> F field(F field, String id, String prompt) {
    field.setId(id);
    field.setPromptText(prompt);
    field.setAccessibleText(prompt);
    HBox.setHgrow(field, Priority.ALWAYS);
    return field;
  }

  /** The bar of controls at the top or bottom of a pane. */
  public static HBox tools(Node... controls) {
    HBox bar = new HBox(controls);
    bar.getStyleClass().add("pane-tools");
    bar.setMinWidth(0);
    return bar;
  }

  /** The text of a button's tooltip. The key may be empty. */
  public static String tip(String name, String key, String sentence) {
    return name + (key.isEmpty() ? "" : " (" + key + ")") + "\n" + sentence;
  }

  public static Tooltip tooltip(String text) {
    Tooltip tooltip = new Tooltip(text);
    tooltip.setShowDelay(Duration.millis(500));
    tooltip.setShowDuration(Duration.INDEFINITE);
    tooltip.setWrapText(true);
    tooltip.setMaxWidth(600);
    return tooltip;
  }

  /** Gives a control a tooltip, which is made only when the mouse comes to it. */
  public static void explainOnHover(Control control, Supplier<@Nullable String> text) {
    control.addEventHandler(
        MouseEvent.MOUSE_ENTERED,
        event -> {
          String now = text.get();
          control.setTooltip(now == null || now.isEmpty() ? null : tooltip(now));
        });
  }

  /** Gives items the tooltips that are their user data. They can take one only while on show. */
  public static void explain(List<MenuItem> items) {
    for (MenuItem item : items) {
      Node node = item.getStyleableNode();
      if (node != null
          && node.getAccessibleHelp() == null
          && item.getUserData() instanceof String tip) {
        node.setAccessibleHelp(tip);
        Tooltip.install(node, tooltip(tip));
      }
    }
  }

  /** Whether the keyboard is in a node. JavaFX's own flag sticks when nodes change parents. */
  public static boolean holdsFocus(Node node) {
    Node inside = node.getScene() == null ? null : node.getScene().getFocusOwner();
    while (inside != null && !inside.equals(node)) {
      inside = inside.getParent();
    }
    return inside != null;
  }

  /** Gives a tab a style class, or takes it away. */
  public static void markTab(Tab tab, String styleClass, boolean on) {
    if (!on) {
      tab.getStyleClass().remove(styleClass);
    } else if (!tab.getStyleClass().contains(styleClass)) {
      tab.getStyleClass().add(styleClass);
    }
  }

  public static void copy(String text) {
    ClipboardContent content = new ClipboardContent();
    content.putString(text);
    Clipboard.getSystemClipboard().setContent(content);
  }
}
