package nacre.gui.pane;

import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import org.kordamp.ikonli.codicons.Codicons;
import org.kordamp.ikonli.javafx.FontIcon;

/** A sentence across the top of something, with buttons for what can be done about it. */
public final class Banner extends HBox {
  private final Label text = Controls.label("", "banner-text");

  /** A banner that takes no room until it has something to say. */
  public Banner(String id) {
    setId(id);
    getStyleClass().add("banner");
    text.setMaxWidth(Double.MAX_VALUE);
    text.setMinHeight(USE_PREF_SIZE);
    text.setGraphic(new FontIcon(Codicons.INFO));
    setHgrow(text, Priority.ALWAYS);
    managedProperty().bind(visibleProperty());
    setVisible(false);
  }

  /** Shows a sentence, with no buttons yet. */
  public Banner say(String sentence) {
    text.setText(sentence);
    getChildren().setAll(text);
    setVisible(true);
    return this;
  }

  public Banner offer(String name, Runnable action) {
    Button button = new Button(name);
    button.getStyleClass().add("small");
    button.setMinWidth(USE_PREF_SIZE);
    button.setOnAction(event -> action.run());
    getChildren().add(button);
    return this;
  }

  /** What it says now; empty when it is not on show. */
  public String sentence() {
    return isVisible() ? text.getText() : "";
  }

  public void clear() {
    setVisible(false);
  }
}
