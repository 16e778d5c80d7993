package nacre.gui.workbench;

import java.util.ArrayList;
import java.util.List;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuItem;
import nacre.gui.action.Actions;
import nacre.gui.pane.Controls;

/** The Panes menu: what each pane that can be seen has in its context menu. */
public final class PaneMenu {
  private PaneMenu() {}

  public static void install(Workbench bench) {
    Menu menu = bench.actions().menu(Actions.Heading.PANES);
    // A menu with no items does not open.
    menu.getItems().add(nothing());
    menu.setOnShowing(event -> menu.getItems().setAll(submenus(bench)));
  }

  private static List<MenuItem> submenus(Workbench bench) {
    List<MenuItem> all = new ArrayList<>();
    bench
        .actionsOfPanes()
        .forEach(
            (title, items) -> {
              Menu pane = new Menu(title);
              items.forEach(item -> pane.getItems().add(item.menuItem()));
              pane.setOnShown(event -> Controls.explain(pane.getItems()));
              all.add(pane);
            });
    return all.isEmpty() ? List.of(nothing()) : all;
  }

  private static MenuItem nothing() {
    MenuItem item = new MenuItem("No pane with actions is on show");
    item.setDisable(true);
    return item;
  }
}
