package nacre.gui.workbench;

import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.dock.Dock;
import org.kordamp.ikonli.codicons.Codicons;

/** The View menu: the panes, their sizes, the theme and the zoom. */
public final class ViewActions {
  private static final int ZOOM_STEP = 10;
  private static final double GROWTH = 1.2;

  private ViewActions() {}

  /** Call it after every pane has been added. */
  public static void install(Workbench bench) {
    bench.actions().add(Actions.Heading.VIEW, bench.paneActions().toArray(Action[]::new));
    panes(bench);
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

  private static void panes(Workbench bench) {
    Dock dock = bench.dock();
    Action[] group = {
      new Action(
              "maximize-pane",
              "Maximize Pane",
              "Give the whole window to the pane that has the focus, or take it back.",
              () ->
                  dock.showOnly(
                      dock.only().get().isEmpty()
                          ? dock.focused().map(Set::of).orElse(Set.of())
                          : Set.of()))
          .keys("Shortcut+Shift+M")
          .checkedWhen(dock.only().map(ids -> !ids.isEmpty())),
      new Action(
              "grow-pane",
              "Enlarge Pane",
              "Give more room to the pane that has the focus.",
              () -> dock.focused().ifPresent(id -> dock.scale(id, GROWTH, GROWTH)))
          .keys("Shortcut+Alt+Equals"),
      new Action(
              "shrink-pane",
              "Shrink Pane",
              "Give less room to the pane that has the focus.",
              () -> dock.focused().ifPresent(id -> dock.scale(id, 1 / GROWTH, 1 / GROWTH)))
          .keys("Shortcut+Alt+Minus"),
      new Action(
              "hide-pane",
              "Hide Pane",
              "Close the pane that has the focus. This menu brings it back.",
              () -> dock.focused().ifPresent(dock::hide))
          .keys("Shift+Esc"),
      new Action("reset-layout", "Reset Layout", "Show every pane at its first size.", dock::reset)
          .icon(Codicons.EDITOR_LAYOUT)
    };
    Stream.of(group).forEach(action -> action.enabledWhen(bench.hasProgram()));
    bench.actions().add(Actions.Heading.VIEW, group);
  }
}
