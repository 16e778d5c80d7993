package nacre.gui.graph;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.stage.FileChooser;
import nacre.core.graph.Card;
import nacre.core.graph.Diagram;
import nacre.core.graph.GraphFormat;
import nacre.gui.pane.Controls;
import nacre.gui.pane.PaneHost;
import org.kordamp.ikonli.Ikon;
import org.kordamp.ikonli.codicons.Codicons;
import org.kordamp.ikonli.javafx.FontIcon;

/** The bar above the graph: search, zoom and export. */
final class GraphTools extends HBox {
  private final PaneHost host;
  private final GraphExplorer explorer;
  private final DiagramView canvas;
  private final TextField search = Controls.field("graph-search", "Find in the graph");
  private final Label found = Controls.label("", "graph-hint");

  GraphTools(PaneHost host, GraphExplorer explorer) {
    this.host = host;
    this.explorer = explorer;
    this.canvas = explorer.canvas();
    getStyleClass().add("pane-tools");
    setMinWidth(0);
    search.getStyleClass().add("small");
    search.setPrefColumnCount(8);
    search.textProperty().addListener(change -> find());
    search.setOnAction(event -> goToNextMatch());
    explorer.drawings().listen(diagram -> find());
    found.setMinWidth(Region.USE_PREF_SIZE);

    Button back = new Button("Back to frames", new FontIcon(Codicons.ARROW_LEFT));
    back.setId("graph-back");
    back.getStyleClass().addAll("small", "flat");
    back.setOnAction(event -> explorer.focusOn(List.of()));
    back.visibleProperty().bind(explorer.view().map(view -> !view.focus().isEmpty()));
    back.managedProperty().bind(back.visibleProperty());

    ToggleButton callers = toggle("graph-callers", Codicons.LIST_TREE, "Show the calling frames");
    callers.setSelected(true);
    callers.setOnAction(event -> explorer.showCallers(callers.isSelected()));
    getChildren()
        .addAll(
            back,
            search,
            found,
            button(
                "graph-zoom-out",
                Codicons.ZOOM_OUT,
                "Zoom out (-)",
                () -> canvas.zoom(1 / Steering.ZOOM_STEP)),
            button(
                "graph-zoom-in",
                Codicons.ZOOM_IN,
                "Zoom in (+)",
                () -> canvas.zoom(Steering.ZOOM_STEP)),
            button("graph-fit", Codicons.SCREEN_FULL, "Fit the whole graph (0)", canvas::fit),
            button("graph-tidy", Codicons.REFRESH, "Lay out afresh", explorer::tidy),
            button(
                "graph-export", Codicons.EXPORT, "Export as SVG, PNG, DOT or JSON", this::export),
            callers);
  }

  static ToggleButton toggle(String id, Ikon icon, String name) {
    ToggleButton toggle = new ToggleButton(null, new FontIcon(icon));
    toggle.setId(id);
    toggle.getStyleClass().add("graph-toggle");
    toggle.setAccessibleText(name);
    toggle.setTooltip(Controls.tooltip(name));
    return toggle;
  }

  private static Button button(String id, Ikon icon, String name, Runnable action) {
    Button button = Controls.iconButton(icon, name, action);
    button.setId(id);
    return button;
  }

  private List<Card> find() {
    String text = search.getText().strip();
    List<Card> matches = canvas.find(text);
    found.setText(text.isEmpty() ? "" : matches.size() + " found");
    return matches;
  }

  private void goToNextMatch() {
    List<Card> matches = find();
    if (!matches.isEmpty()) {
      Card next =
          matches.get((explorer.selected().map(matches::indexOf).orElse(-1) + 1) % matches.size());
      canvas.choose(next);
      canvas.reveal(next);
    }
  }

  private void export() {
    Diagram diagram = canvas.diagram();
    FileChooser chooser = new FileChooser();
    chooser.setTitle("Export the Graph");
    chooser.setInitialFileName("objects");
    for (GraphFormat format : GraphFormat.values()) {
      chooser
          .getExtensionFilters()
          .add(new FileChooser.ExtensionFilter(format.name(), "*" + format.extension()));
    }
    File chosen = chooser.showSaveDialog(getScene().getWindow());
    if (chosen != null) {
      FileChooser.ExtensionFilter filter = chooser.getSelectedExtensionFilter();
      GraphFormat usual =
          filter == null ? GraphFormat.SVG : GraphFormat.valueOf(filter.getDescription());
      Path file =
          Path.of(chosen.getPath() + (chosen.getName().contains(".") ? "" : usual.extension()));
      host.act(
          session -> {
            GraphFormat.of(file.toString()).save(diagram, file);
            return file;
          },
          saved -> host.report("Saved the graph as " + saved + "."));
    }
  }
}
