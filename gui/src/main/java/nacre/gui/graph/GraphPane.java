package nacre.gui.graph;

import javafx.scene.layout.BorderPane;
import nacre.gui.pane.KeyedMenu;
import nacre.gui.pane.PaneHost;

/** The objects that the chosen frame can reach, as cards and arrows. */
public final class GraphPane extends BorderPane {
  private final GraphExplorer explorer;

  public GraphPane(PaneHost host) {
    setId("graph-pane");
    explorer = new GraphExplorer(host);
    KeyedMenu menu = new KeyedMenu();
    new CardMenu(host, explorer, menu).install();
    setTop(new GraphTools(host, explorer, menu));
    menu.install(explorer.canvas());
    setCenter(explorer);
  }

  /** Draws the graph this many times its usual size, as far as there is room. */
  public void magnify(double factor) {
    explorer.magnify(factor);
  }

  @Override
  public void requestFocus() {
    explorer.canvas().requestFocus();
  }
}
