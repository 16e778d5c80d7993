package nacre.gui.graph;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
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
import nacre.core.selection.ProgramFiles;
import nacre.core.selection.Selection;
import nacre.gui.pane.Controls;
import nacre.gui.pane.KeyedMenu;
import nacre.gui.pane.Modal;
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

  GraphTools(PaneHost host, GraphExplorer explorer, KeyedMenu menu) {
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

    ToggleButton callers = toggle("graph-callers", Codicons.LIST_TREE, explorer::showCallers);
    ToggleButton classes = toggle("graph-classes", Codicons.SYMBOL_CLASS, explorer::showClasses);
    menu.add(
        "Next Arrow",
        "A",
        "Light each arrow of the chosen card in turn.",
        () -> true,
        canvas::lightNextArrow);
    getChildren()
        .addAll(
            menu.add("Back to Frames", "Backspace", "Draw the frames again, after a focus.", back),
            search,
            found,
            menu.add(
                "Zoom Out",
                "Minus",
                "Draw the cards smaller.",
                button(
                    "graph-zoom-out",
                    Codicons.ZOOM_OUT,
                    () -> canvas.zoom(1 / PanZoomHandler.ZOOM_STEP))),
            menu.add(
                "Zoom In",
                "Equals",
                "Draw the cards larger.",
                button(
                    "graph-zoom-in",
                    Codicons.ZOOM_IN,
                    () -> canvas.zoom(PanZoomHandler.ZOOM_STEP))),
            menu.add(
                "Fit",
                "0",
                "Bring the whole graph into view.",
                button("graph-fit", Codicons.SCREEN_FULL, canvas::fit)),
            menu.add(
                "Lay Out Afresh",
                "L",
                "Place every card anew.",
                button("graph-tidy", Codicons.REFRESH, explorer::tidy)),
            menu.add(
                "Export…",
                "E",
                "Save the graph as SVG, PNG, DOT or JSON.",
                button("graph-export", Codicons.EXPORT, this::export)),
            menu.add("Show Callers, or Not", "C", "Draw the calling frames too.", callers),
            menu.add(
                "Show Classes, or Not", "K", "Draw your classes beside their objects.", classes));
  }

  private static ToggleButton toggle(String id, Ikon icon, Consumer<Boolean> show) {
    ToggleButton toggle = new ToggleButton(null, new FontIcon(icon));
    toggle.setId(id);
    toggle.getStyleClass().add("graph-toggle");
    toggle.setSelected(true);
    toggle.setOnAction(event -> show.accept(toggle.isSelected()));
    return toggle;
  }

  private static Button button(String id, Ikon icon, Runnable action) {
    Button button = Controls.iconButton(icon, action);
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
    File chosen = Modal.choose(getScene().getWindow(), chooser::showSaveDialog).orElse(null);
    if (chosen != null) {
      FileChooser.ExtensionFilter filter = chooser.getSelectedExtensionFilter();
      GraphFormat usual =
          filter == null ? GraphFormat.SVG : GraphFormat.valueOf(filter.getDescription());
      Path file =
          Path.of(chosen.getPath() + (chosen.getName().contains(".") ? "" : usual.extension()));
      Function<Selection, Diagram> data = explorer.asData();
      host.act(
          selection -> {
            ProgramFiles.checkWritable(selection, file, "the graph");
            GraphFormat format = GraphFormat.of(file.toString());
            format.save(format.isPicture() ? diagram : data.apply(selection), file);
            return file;
          },
          saved -> host.report("Saved the graph as " + saved + "."));
    }
  }
}
