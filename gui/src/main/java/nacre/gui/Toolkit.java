package nacre.gui;

import java.util.concurrent.CompletableFuture;
import java.util.logging.Level;
import java.util.logging.Logger;
import javafx.application.Platform;
import javafx.scene.Scene;
import javafx.scene.layout.BorderPane;
import javafx.stage.Stage;

/** Starts JavaFX, and keeps it going for as long as the window is open. */
final class Toolkit {
  // Held here because a logger that is collected forgets its level.
  private static final Logger JAVAFX_LOG = Logger.getLogger("javafx");

  private Toolkit() {}

  static void start() {
    // JavaFX warns that the class path is an unsupported configuration, which a user cannot mend.
    JAVAFX_LOG.setLevel(Level.SEVERE);
    Platform.startup(() -> {});
  }

  static int run(WindowRequest request) {
    CompletableFuture<Integer> status = new CompletableFuture<>();
    Platform.runLater(
        () -> {
          Stage stage = new Stage();
          stage.setTitle(request.launch() == null ? "Nacre" : request.launch().program());
          stage.setScene(new Scene(new BorderPane(), 1280, 720));
          stage.setOnHidden(event -> status.complete(0));
          stage.show();
        });
    return status.join();
  }
}
