package nacre.gui.graph;

import java.util.List;
import java.util.function.Consumer;
import nacre.core.graph.Card;
import nacre.gui.pane.KeyedMenu;
import nacre.gui.pane.ObjectMenu;
import nacre.gui.pane.PaneHost;

/** What can be done with the selected card. */
final class CardMenu {
  private final PaneHost host;
  private final GraphExplorer explorer;
  private final KeyedMenu menu = new KeyedMenu();

  CardMenu(PaneHost host, GraphExplorer explorer) {
    this.host = host;
    this.explorer = explorer;
  }

  void install() {
    item("Expand or Collapse", "Enter", explorer::toggle);
    item("Focus on This", "F", card -> explorer.focusOn(List.of(card.id())));
    ObjectMenu.addTo(menu, host, () -> explorer.selected().filter(Card::isValue).map(Card::id));
    menu.install(explorer.canvas());
  }

  private void item(String name, String key, Consumer<Card> action) {
    menu.add(
        name,
        key,
        () -> host.stop().isPresent() && explorer.selected().filter(Card::isValue).isPresent(),
        () -> explorer.selected().ifPresent(action));
  }
}
