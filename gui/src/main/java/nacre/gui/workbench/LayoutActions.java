package nacre.gui.workbench;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javafx.scene.control.ContextMenu;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.dock.Dock;
import nacre.gui.dock.Preset;
import nacre.gui.pane.Controls;
import org.kordamp.ikonli.codicons.Codicons;

/** The actions that arrange panes, in the View menu and in the context menu of a tab. */
final class LayoutActions {
  private static final double GROWTH = 1.2;

  private LayoutActions() {}

  static void install(Workbench bench) {
    Action reset =
        new Action(
                "reset-layout",
                "Reset Layout",
                "Show every pane in its first place and at its first size.",
                () -> bench.dock().apply(Preset.OVERVIEW))
            .icon(Codicons.EDITOR_LAYOUT);
    Action[] layouts =
        Stream.concat(
                Stream.of(Preset.values()).map(preset -> layout(bench, preset)), Stream.of(reset))
            .toArray(Action[]::new);
    Action[] ofPane = ofFocusedPane(bench);
    Stream.concat(Stream.of(layouts), Stream.of(ofPane))
        .forEach(action -> action.enabledWhen(bench.hasProgram()));
    bench.actions().add(Actions.Heading.VIEW, ofPane);
    bench.actions().addSubmenu(Actions.Heading.VIEW, "Layout", layouts);
    ContextMenu menu = new ContextMenu();
    menu.setOnShown(event -> Controls.explain(menu.getItems()));
    bench
        .dock()
        .tabMenuRequests()
        .listen(
            request -> {
              if (menu.getItems().isEmpty()) {
                Stream.of(ofPane).map(Action::menuItem).forEach(menu.getItems()::add);
              }
              menu.show(bench.stage(), request.getScreenX(), request.getScreenY());
            });
  }

  /** With a digit, the keys would be AltGr's characters on Windows or screenshots on macOS. */
  private static Action layout(Workbench bench, Preset preset) {
    return new Action(
            "layout-" + preset.name().toLowerCase(Locale.ROOT),
            preset.title() + " Layout",
            preset.tip(),
            () -> bench.dock().apply(preset))
        .keys("Shortcut+Shift+F" + (List.of(Preset.values()).indexOf(preset) + 1));
  }

  private static Action[] ofFocusedPane(Workbench bench) {
    Dock dock = bench.dock();
    return new Action[] {
      new Action(
              "move-pane",
              "Move Pane…",
              "Choose another place for the pane that has the focus. Dragging its tab does the same.",
              () -> dock.focused().ifPresent(id -> MovePicker.show(bench, id)))
          .keys("Shortcut+Shift+N")
          .icon(Codicons.MOVE),
      new Action(
              "maximize-pane",
              "Maximize Pane",
              "Give the whole window to the pane that has the focus, or take it back.",
              () -> dock.focused().ifPresentOrElse(dock::switchMaximized, dock::showAll))
          .keys("Shortcut+Shift+M")
          .checkedWhen(dock.only().map(ids -> !ids.isEmpty())),
      new Action(
              "grow-pane",
              "Enlarge Pane",
              "Give more room to the pane that has the focus.",
              () -> dock.focused().ifPresent(id -> dock.scale(id, GROWTH)))
          .keys("Shortcut+Alt+Equals"),
      new Action(
              "shrink-pane",
              "Shrink Pane",
              "Give less room to the pane that has the focus.",
              () -> dock.focused().ifPresent(id -> dock.scale(id, 1 / GROWTH)))
          .keys("Shortcut+Alt+Minus"),
      new Action(
              "hide-pane",
              "Hide Pane",
              "Close the pane that has the focus. The View menu brings it back.",
              () -> dock.focused().ifPresent(dock::hide))
          .keys("Shift+Esc")
    };
  }
}
