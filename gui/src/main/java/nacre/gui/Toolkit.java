package nacre.gui;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.logging.Level;
import java.util.logging.Logger;
import javafx.application.Platform;
import javafx.stage.Stage;
import nacre.core.files.UserFolders;
import nacre.gui.pane.Background;

/** Starts JavaFX, and keeps it going for as long as the window is open. */
final class Toolkit {
  // Held here because a logger that is collected forgets its level.
  private static final Logger JAVAFX_LOG = Logger.getLogger("javafx");

  private Toolkit() {}

  static void start() {
    CompletableFuture<?> warmup = Warmup.start();
    // JavaFX warns that the class path is an unsupported configuration, which a user cannot mend.
    JAVAFX_LOG.setLevel(Level.SEVERE);
    Platform.setImplicitExit(false);
    Platform.startup(() -> {});
    warmup.join();
  }

  static int run(WindowRequest request) {
    try {
      return CompletableFuture.supplyAsync(() -> open(request), Platform::runLater)
          .thenCompose(MainWindow::exit)
          .join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private static MainWindow open(WindowRequest request) {
    MainWindow window = new MainWindow(new Stage(), request, UserFolders.config());
    Thread.currentThread()
        .setUncaughtExceptionHandler(
            (thread, fault) -> window.workbench().host().report(Background.explain(fault)));
    return window;
  }
}
