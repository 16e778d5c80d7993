package nacre.benchmarks;

import javafx.application.Platform;
import javafx.scene.Scene;
import javafx.scene.layout.Pane;
import javafx.scene.paint.Color;
import javafx.stage.Stage;

/** The least that JavaFX can show: a window of one colour, which is given as {@code #rrggbb}. */
public final class EmptyWindow {
  private EmptyWindow() {}

  public static void main(String[] arguments) {
    Platform.startup(
        () -> {
          Stage stage = new Stage();
          stage.setScene(new Scene(new Pane(), 1280, 720, Color.web(arguments[0])));
          stage.show();
        });
  }
}
