package nacre.gui;

import java.io.IOException;
import java.security.SecureRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import javafx.css.CssParser;
import nacre.core.preferences.Preferences;
import nacre.core.recording.RecordingSession;
import nacre.gui.pane.Background;

/**
 * Uses the time in which JavaFX connects to the display, when a second processor would be idle, to
 * run code whose first use is slow. None of it has any other effect.
 */
final class Warmup {
  private Warmup() {}

  /**
   * The result completes once it has done with JavaFX's classes, which can deadlock if two threads
   * initialize them at once.
   */
  static CompletableFuture<?> start() {
    Executor executor = Background.executor("warmup");
    CompletableFuture<?> styles = CompletableFuture.runAsync(Warmup::parseStyles, executor);
    executor.execute(() -> new SecureRandom().nextLong());
    executor.execute(Preferences::prepare);
    executor.execute(RecordingSession::prepare);
    return styles.exceptionally(failure -> null);
  }

  private static void parseStyles() {
    try {
      new CssParser().parse(Warmup.class.getResource("controls.css"));
    } catch (IOException e) {
      // The window will meet it too, and report it.
    }
  }
}
