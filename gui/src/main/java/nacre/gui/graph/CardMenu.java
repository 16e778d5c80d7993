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
  private final KeyedMenu menu;

  CardMenu(PaneHost host, GraphExplorer explorer, KeyedMenu menu) {
    this.menu = menu;
    this.host = host;
    this.explorer = explorer;
  }

  void install() {
    item(
        "Expand or Collapse",
        "Enter",
        "Draw what the card leads to, or put it away.",
        explorer::toggle);
    item(
        "Focus on This",
        "F",
        "Draw only this value and what it leads to.",
        card -> explorer.focusOn(List.of(card.id())));
    ObjectMenu.addTo(menu, host, () -> explorer.selected().filter(Card::isValue).map(Card::id));
  }

  private void item(String name, String key, String tip, Consumer<Card> action) {
    menu.add(
        name,
        key,
        tip,
        () -> host.stop().isPresent() && explorer.selected().filter(Card::isValue).isPresent(),
        () -> explorer.selected().ifPresent(action));
  }
}
