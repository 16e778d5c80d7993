package nacre.benchmarks;

import java.util.function.BooleanSupplier;
import javafx.application.Platform;
import javafx.beans.InvalidationListener;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.layout.Pane;
import javafx.stage.Stage;
import javafx.stage.Window;
import nacre.core.launch.Launch;
import nacre.gui.WindowRequest;

/**
 * A process that writes one character once its window is ready, and ends. With a program that is
 * Nacre's window with the first statement marked; with none it is an empty JavaFX window.
 */
public final class WindowProbe {
  private WindowProbe() {}

  public static void main(String[] arguments) throws Exception {
    if (arguments.length == 0) {
      Platform.startup(
          () -> {
            Stage stage = new Stage();
            stage.setScene(new Scene(new Pane(), 1280, 720));
            endWhen(stage.getScene(), () -> true);
            stage.show();
          });
      return;
    }
    Window.getWindows()
        .addListener((InvalidationListener) change -> watch(Window.getWindows().get(0).getScene()));
    nacre.gui.Desktop.run(WindowRequest.of(Launch.of(arguments[0])));
  }

  private static void watch(Scene scene) {
    endWhen(
        scene, () -> scene.getRoot().lookupAll(".line-arrow").stream().anyMatch(Node::isVisible));
  }

  private static void endWhen(Scene scene, BooleanSupplier ready) {
    scene.addPostLayoutPulseListener(
        () -> {
          if (ready.getAsBoolean()) {
            System.out.println();
            System.out.flush();
            Runtime.getRuntime().halt(0);
          }
        });
  }
}
