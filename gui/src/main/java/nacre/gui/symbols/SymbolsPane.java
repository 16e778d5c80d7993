package nacre.gui.symbols;

import javafx.scene.control.TextField;
import javafx.scene.layout.BorderPane;
import nacre.core.state.ProgramState;
import nacre.gui.pane.Controls;
import nacre.gui.pane.PaneHost;
import nacre.gui.value.ValueTree;

/** The program's packages and what their symbol tables hold. */
public final class SymbolsPane extends BorderPane {
  private final PaneHost host;
  private final ValueTree tree;
  private final TextField search =
      Controls.field("symbols-search", "Find a package, symbol or lexical");

  public SymbolsPane(PaneHost host) {
    this.host = host;
    this.tree = new ValueTree(host, "Symbol tables");
    setId("symbols-pane");
    tree.setId("symbols");
    search.getStyleClass().add("small");
    search.textProperty().addListener(change -> refresh());
    setTop(Controls.tools(search));
    setCenter(tree);
    host.onRefresh(this::refresh);
    refresh();
  }

  @Override
  public void requestFocus() {
    tree.requestFocus();
  }

  private void refresh() {
    if (host.stop().isEmpty()) {
      tree.clear("Packages are listed here while the program is stopped.");
      return;
    }
    String text = search.getText().strip();
    int frame = host.selectedFrame().get();
    ProgramState state = host.state();
    tree.show(
        selection -> {
          String current =
              state.stack(frame, 1).frames().stream()
                  .map(found -> found.location().packageName())
                  .findFirst()
                  .orElse("main");
          return text.isEmpty()
              ? SymbolRows.tree(state, current)
              : SymbolRows.search(selection.stop(), state, current, text);
        },
        "No package or symbol has that in its name, nor any file-level lexical.");
  }
}
