package nacre.gui.workbench;

import java.util.function.IntConsumer;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import org.kordamp.ikonli.codicons.Codicons;

/** The View menu: the panes, their layout, the theme and the zoom. */
public final class ViewActions {
  private static final int ZOOM_STEP = 10;

  private ViewActions() {}

  /** Call it after every pane has been added. */
  public static void install(Workbench bench) {
    bench.actions().add(Actions.Heading.VIEW, bench.paneActions().toArray(Action[]::new));
    LayoutActions.install(bench);
    Appearance look = bench.appearance();
    IntConsumer zoom = percent -> look.choose(look.dark().get(), percent);
    bench
        .actions()
        .add(
            Actions.Heading.VIEW,
            new Action(
                    "dark-theme",
                    "Dark Theme",
                    "Switch between the light and the dark theme.",
                    () -> look.choose(!look.dark().get(), look.zoom().get()))
                .keys("Shortcut+Shift+D")
                .checkedWhen(look.dark()),
            new Action(
                    "zoom-in",
                    "Zoom In",
                    "Make all text larger.",
                    () -> zoom.accept(look.zoom().get() + ZOOM_STEP))
                .keys("Shortcut+Equals", "Shortcut+Shift+Equals", "Shortcut+Plus", "Shortcut+Add")
                .icon(Codicons.ZOOM_IN),
            new Action(
                    "zoom-out",
                    "Zoom Out",
                    "Make all text smaller.",
                    () -> zoom.accept(look.zoom().get() - ZOOM_STEP))
                .keys("Shortcut+Minus", "Shortcut+Subtract")
                .icon(Codicons.ZOOM_OUT),
            new Action(
                    "zoom-reset",
                    "Actual Size",
                    "Give text its usual size.",
                    () -> zoom.accept(100))
                .keys("Shortcut+0"));
  }
}
