package nacre.gui.pane;

import javafx.application.Platform;
import javafx.geometry.Rectangle2D;
import javafx.scene.Scene;
import javafx.stage.Screen;
import javafx.stage.Stage;
import javafx.util.Subscription;

/**
 * Sees that a window opens at the size that it asked for, if the screen has room. Under Openbox,
 * JavaFX loses that size when a window's frame is not as thick as the last one's, and GTK's default
 * takes its place.
 */
public final class FirstSize {
  private static final double GTK_DEFAULT = 200;

  /** Later than this, it is the user who has made the window small. */
  private static final long OPENING_MILLIS = 3000;

  private final Stage stage;
  private final Scene scene;
  private final double width;
  private final double height;
  private final Subscription watching;
  private boolean asked;

  private FirstSize(Stage stage) {
    this.stage = stage;
    scene = stage.getScene();
    width = scene.getWidth();
    height = scene.getHeight();
    watching =
        scene
            .widthProperty()
            .subscribe(() -> Platform.runLater(this::insist))
            .and(stage.heightProperty().subscribe(() -> Platform.runLater(this::fitScreen)));
  }

  public static void show(Stage stage) {
    stage.show();
    new DelayedTask(new FirstSize(stage).watching::unsubscribe).start(OPENING_MILLIS);
  }

  private void insist() {
    if (!asked
        && scene.getWidth() <= Math.max(GTK_DEFAULT, stage.getMinWidth())
        && scene.getHeight() <= Math.max(GTK_DEFAULT, stage.getMinHeight())) {
      asked = true;
      stage.setWidth(width + stage.getWidth() - scene.getWidth());
      stage.setHeight(height + stage.getHeight() - scene.getHeight());
      if (stage.getOwner() == null) {
        stage.centerOnScreen();
      }
    }
  }

  /** Only now is it known how much the title bar adds. */
  private void fitScreen() {
    Rectangle2D screen = Screen.getPrimary().getVisualBounds();
    if (height <= screen.getHeight()
        && stage.getHeight() > screen.getHeight()
        && !stage.isMaximized()
        && !stage.isFullScreen()) {
      stage.setWidth(Math.min(stage.getWidth(), screen.getWidth()));
      stage.setHeight(screen.getHeight());
    }
  }
}
