package nacre.gui.pane;

import javafx.scene.layout.Region;

/**
 * Lays out a view of cells before a frame's styles are applied, since its cells change their states
 * as they are laid out. JavaFX would style them in a frame of their own, and a frame in which it
 * finds nothing to paint is painted whole.
 */
final class EarlyLayout {
  private EarlyLayout() {}

  static <V extends Region> V of(V view) {
    Runnable layOut =
        () -> {
          if (view.getHeight() > 0) {
            view.layout();
          }
        };
    view.sceneProperty()
        .subscribe(
            (before, now) -> {
              if (before != null) {
                before.removePreLayoutPulseListener(layOut);
              }
              if (now != null) {
                now.addPreLayoutPulseListener(layOut);
              }
            });
    return view;
  }
}
