package nacre.gui.pane;

import java.util.Objects;
import java.util.function.BooleanSupplier;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import javafx.stage.Window;
import javafx.stage.WindowEvent;
import org.jspecify.annotations.Nullable;

/** A dialog in the window's theme and zoom. Enter accepts it, and Escape dismisses it. */
public final class ThemedDialog {
  private final Stage stage = new Stage();
  private final VBox body = new VBox();
  private final HBox aside = new HBox();
  private final HBox buttons = new HBox(aside);
  private final VBox root = new VBox(body, buttons);

  public ThemedDialog(Node owner, String title) {
    Scene parent = owner.getScene();
    root.getStyleClass().addAll("nacre", "dialog-sheet");
    body.getStyleClass().add("sheet-body");
    aside.getStyleClass().add("sheet-buttons");
    buttons.getStyleClass().add("sheet-buttons");
    VBox.setVgrow(body, Priority.ALWAYS);
    HBox.setHgrow(aside, Priority.ALWAYS);
    Scene scene = new Scene(root);
    scene.getStylesheets().setAll(parent.getStylesheets());
    scene.addEventFilter(
        KeyEvent.KEY_PRESSED,
        key -> {
          if (key.getCode() == KeyCode.ESCAPE) {
            key.consume();
            close();
          }
        });
    stage.setScene(scene);
    stage.setTitle(title);
    Modal.own(stage, parent.getWindow());
    root.setAccessibleText(title);
  }

  public ThemedDialog add(Node... content) {
    body.getChildren().addAll(content);
    return this;
  }

  /** Adds a paragraph. */
  public ThemedDialog say(String text) {
    Label label = Controls.label(text, "sheet-text");
    label.setMinHeight(Region.USE_PREF_SIZE);
    return add(label);
  }

  /** Puts controls to the left of the buttons. */
  public ThemedDialog aside(Node... controls) {
    aside.getChildren().addAll(controls);
    return this;
  }

  /** Adds a button that only closes the dialog. */
  public ThemedDialog dismiss(String name) {
    return choice(name, () -> {});
  }

  /** Adds a button that closes the dialog and then acts. */
  public ThemedDialog choice(String name, Runnable action) {
    button(name)
        .setOnAction(
            event -> {
              close();
              action.run();
            });
    return this;
  }

  /** Adds the default button. The dialog stays open unless the action says that it is done. */
  public ThemedDialog accept(String name, BooleanSupplier action) {
    Button button = button(name);
    button.setDefaultButton(true);
    button.setOnAction(
        event -> {
          if (action.getAsBoolean()) {
            close();
          }
        });
    return this;
  }

  /** Adds a default button that closes the dialog and then acts. */
  public ThemedDialog acceptAndClose(String name, Runnable action) {
    choice(name, action);
    ((Button) lastButton()).setDefaultButton(true);
    return this;
  }

  /** Opens the dialog over the middle of the window, with the focus on one of its controls. */
  public void show(@Nullable Node focus) {
    Window owner = stage.getOwner();
    root.applyCss();
    double width = root.prefWidth(-1);
    stage.setX(Math.max(0, owner.getX() + (owner.getWidth() - width) / 2));
    stage.setY(Math.max(0, owner.getY() + (owner.getHeight() - root.prefHeight(width)) / 3));
    FirstSize.show(stage);
    // With no field to fill in, a stray key must reach the safe choice, which comes last.
    Objects.requireNonNullElseGet(focus, this::lastButton).requestFocus();
  }

  /** Runs a task when the dialog closes, in whatever way. */
  public ThemedDialog onClosed(Runnable task) {
    stage.addEventHandler(WindowEvent.WINDOW_HIDDEN, event -> task.run());
    return this;
  }

  public void close() {
    stage.close();
    stage.getOwner().requestFocus();
  }

  private Node lastButton() {
    return buttons.getChildren().get(buttons.getChildren().size() - 1);
  }

  private Button button(String name) {
    Button button = new Button(name);
    button.setMinWidth(Region.USE_PREF_SIZE);
    buttons.getChildren().add(button);
    return button;
  }
}
