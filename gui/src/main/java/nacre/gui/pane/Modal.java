package nacre.gui.pane;

import java.io.File;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import javafx.event.Event;
import javafx.event.EventHandler;
import javafx.event.EventType;
import javafx.scene.input.InputEvent;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.stage.Modality;
import javafx.stage.Stage;
import javafx.stage.Window;
import javafx.stage.WindowEvent;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the user out of a window while a dialog is open. On Linux, JavaFX does that by fixing the
 * window's size, which makes KDE and Openbox shrink a maximized one (JDK-8332222).
 */
public final class Modal {
  private static final boolean FIXES_SIZE = System.getProperty("os.name").equals("Linux");

  /** The ends of what began before the dialog opened. */
  private static final Set<EventType<?>> LET_THROUGH =
      Set.of(KeyEvent.KEY_RELEASED, MouseEvent.MOUSE_RELEASED, MouseEvent.MOUSE_EXITED_TARGET);

  private Modal() {}

  /** Gives a dialog that has not been shown its owner. */
  static void own(Stage dialog, Window owner) {
    dialog.initOwner(owner);
    if (!FIXES_SIZE) {
      dialog.initModality(Modality.WINDOW_MODAL);
      return;
    }
    EventHandler<Event> guard = guard(dialog::requestFocus);
    dialog.setOnShowing(showing -> owner.addEventFilter(Event.ANY, guard));
    dialog.setOnHiding(hiding -> owner.removeEventFilter(Event.ANY, guard));
  }

  /** Shows one of the platform's file dialogs, such as {@code chooser::showOpenDialog}. */
  public static Optional<File> choose(
      Window owner, Function<@Nullable Window, @Nullable File> dialog) {
    if (!FIXES_SIZE || !isMaximized(owner)) {
      return Optional.ofNullable(dialog.apply(owner));
    }
    EventHandler<Event> guard = guard(() -> {});
    owner.addEventFilter(Event.ANY, guard);
    try {
      return Optional.ofNullable(dialog.apply(null));
    } finally {
      owner.removeEventFilter(Event.ANY, guard);
    }
  }

  private static boolean isMaximized(@Nullable Window window) {
    return window instanceof Stage stage && (stage.isMaximized() || isMaximized(stage.getOwner()));
  }

  private static EventHandler<Event> guard(Runnable turnToDialog) {
    return event -> {
      EventType<?> type = event.getEventType();
      boolean closing = type.equals(WindowEvent.WINDOW_CLOSE_REQUEST);
      if (closing || (event instanceof InputEvent && !LET_THROUGH.contains(type))) {
        event.consume();
      }
      if (closing || type.equals(MouseEvent.MOUSE_PRESSED) || type.equals(KeyEvent.KEY_PRESSED)) {
        turnToDialog.run();
      }
    };
  }
}
