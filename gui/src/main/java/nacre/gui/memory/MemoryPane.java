package nacre.gui.memory;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Orientation;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.SplitPane;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.ToggleGroup;
import javafx.scene.control.TreeItem;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import nacre.core.heap.Heap;
import nacre.core.heap.MemoryHistory;
import nacre.core.heap.MemoryProfile;
import nacre.core.heap.MemoryRow;
import nacre.core.heap.MemoryText;
import nacre.core.heap.MemoryUse;
import nacre.core.selection.Selection;
import nacre.core.session.Status;
import nacre.gui.pane.Controls;
import nacre.gui.pane.KeyedMenu;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.PaneReader;
import nacre.protocol.heap.Instance;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.codicons.Codicons;

/** What retains the memory. It measures at each stop while it can be seen, unless that is slow. */
public final class MemoryPane extends BorderPane {
  private static final int ROWS = 50;

  /** A heap that takes longer than this to measure would hold up every step. */
  private static final Duration QUICK = Duration.ofSeconds(2);

  /** A measure, and the earlier one that it is compared with; itself if there is none. */
  private record Measure(MemoryUse use, MemoryProfile since, List<MemoryHistory.Sample> samples) {}

  private record Noted(MemoryRow row, String note) {}

  private final PaneHost host;
  private final PaneReader reader;
  private final ObservableValue<Boolean> inFront;
  private final MemoryTable table = new MemoryTable();
  private final Treemap map = new Treemap(this::choose, this::open);
  private final MemoryChart chart = new MemoryChart();
  private final Label totals = Controls.label("", "hint");
  private final KeyedMenu menu = new KeyedMenu();
  private final ToggleGroup groupings = new ToggleGroup();
  private final Set<String> opened = new HashSet<>();
  private MemoryUse.Grouping grouping = MemoryUse.Grouping.VARIABLE;
  private @Nullable Measure shown;
  private boolean stale = true;
  private volatile boolean slow;

  public MemoryPane(PaneHost host, ObservableValue<Boolean> inFront) {
    this.host = host;
    this.inFront = inFront;
    reader = host.newReader();
    setId("memory-pane");
    setTop(tools());
    SplitPane pictures = new SplitPane(map, chart);
    pictures.setDividerPositions(0.58);
    SplitPane all = new SplitPane(table, pictures);
    all.setOrientation(Orientation.VERTICAL);
    all.setDividerPositions(0.56);
    setCenter(all);
    totals.setId("memory-totals");
    Controls.explainOnHover(totals, () -> totals.getText() + "\n" + MemoryText.untraced());
    totals.setMaxWidth(Double.MAX_VALUE);
    HBox.setHgrow(totals, Priority.ALWAYS);
    setBottom(Controls.tools(totals, chart.legend()));
    menu.install(all);
    table.getSelectionModel().selectedItemProperty().addListener(change -> drawMap());
    table
        .getRoot()
        .addEventHandler(
            TreeItem.<MemoryRow>branchExpandedEvent(), event -> toggled(event.getTreeItem()));
    table
        .getRoot()
        .addEventHandler(
            TreeItem.<MemoryRow>branchCollapsedEvent(), event -> toggled(event.getTreeItem()));
    inFront.addListener((property, before, now) -> catchUp());
    host.onRefresh(
        () -> {
          stale = true;
          catchUp();
        });
    catchUp();
  }

  @Override
  public void requestFocus() {
    table.requestFocus();
  }

  private HBox tools() {
    Region gap = new Region();
    HBox.setHgrow(gap, Priority.ALWAYS);
    HBox tools =
        Controls.tools(
            groupBy(
                MemoryUse.Grouping.VARIABLE,
                "Variables",
                "Alt+1",
                "List the variables, and the cycles that have leaked."),
            groupBy(MemoryUse.Grouping.CLASS, "Classes", "Alt+2", "List the objects by class."),
            groupBy(
                MemoryUse.Grouping.SITE,
                "Bless Sites",
                "Alt+3",
                "List the objects by where they were blessed."),
            gap,
            onValue(
                "Holders",
                "Shortcut+Shift+H",
                "Inspect the row's value and show what keeps it alive.",
                host.inspectRequests()::send),
            onValue(
                "Graph", "Alt+G", "Show the row's value in the object graph.", host::showInGraph));
    menu.add(
        "Copy Path",
        "Shortcut+C",
        "Copy Perl that leads to the row's value.",
        () -> chosenValue().isPresent(),
        this::copyPath);
    Button again =
        menu.add(
            "Measure Now",
            "Alt+C",
            "Measure the heap again.",
            Controls.iconButton(Codicons.REFRESH, this::measure));
    again.setId("memory-measure");
    tools.getChildren().add(again);
    return tools;
  }

  private ToggleButton groupBy(MemoryUse.Grouping wanted, String name, String key, String tip) {
    ToggleButton button = menu.add(name, key, tip, new ToggleButton(name));
    button.getStyleClass().addAll("choice", "memory-choice");
    button.setToggleGroup(groupings);
    button.setSelected(wanted == grouping);
    button.setOnAction(
        event -> {
          button.setSelected(true);
          grouping = wanted;
          measure();
        });
    return button;
  }

  private Button onValue(String name, String key, String tip, Consumer<Long> action) {
    Button button = menu.add(name, key, tip, new Button(name));
    button.setId("memory-" + name.toLowerCase(Locale.ROOT));
    button.getStyleClass().add("small");
    button.setDisable(true);
    table
        .getSelectionModel()
        .selectedItemProperty()
        .addListener(change -> button.setDisable(chosenValue().isEmpty()));
    button.setOnAction(
        event -> describeChosen(instance -> action.accept(instance.referent().id())));
    return button;
  }

  private Optional<MemoryRow> chosenValue() {
    return table
        .chosen()
        .map(MemoryItem::getValue)
        .filter(row -> row.kind() != MemoryRow.Kind.REST);
  }

  private void describeChosen(Consumer<Instance> then) {
    Measure measure = shown;
    if (measure != null) {
      chosenValue()
          .ifPresent(
              row -> host.read(selection -> measure.use.describe(List.of(row)).get(0), then));
    }
  }

  private void copyPath() {
    chosenValue()
        .filter(MemoryRow::isPerl)
        .ifPresentOrElse(
            row -> Controls.copy(row.path()),
            () -> describeChosen(instance -> Controls.copy(instance.name())));
  }

  private void catchUp() {
    if (host.stop().isEmpty()) {
      if (!(host.status().get() instanceof Status.Running)) {
        slow = false;
        opened.clear();
        chart.show(List.of());
      }
      say("Memory is measured here while the program is stopped.");
    } else if (stale && inFront.getValue()) {
      stale = false;
      if (slow) {
        say("The heap is large, so it is measured only when you press the button above.");
      } else {
        measure();
      }
    }
  }

  private void say(String message) {
    shown = null;
    table.say(message);
    table.fill(table.getRoot(), List.of());
    totals.setText("");
    drawMap();
  }

  private void measure() {
    if (host.stop().isEmpty()) {
      return;
    }
    if (shown == null) {
      table.say("Measuring…");
    }
    MemoryUse.Grouping wanted = grouping;
    reader.read(
        selection -> {
          Measure measure = measure(Heap.of(selection.stop()));
          return Map.entry(
              measure, noted(measure.use.largestAndGrown(wanted, ROWS, measure.since), selection));
        },
        result -> show(result.getKey(), result.getValue()),
        this::say);
  }

  /** A measure that is still good is quick, and says nothing of how long the next will take. */
  private Measure measure(Heap heap) {
    long start = System.nanoTime();
    try {
      MemoryUse use = heap.memory();
      MemoryHistory history = heap.memoryHistory();
      return new Measure(use, history.atEarlierStop().orElse(use.profile()), history.samples());
    } finally {
      if (System.nanoTime() - start > QUICK.toNanos()) {
        slow = true;
      }
    }
  }

  private static List<Noted> noted(List<MemoryRow> rows, Selection selection) {
    return rows.stream().map(row -> new Noted(row, MemoryText.about(row, selection))).toList();
  }

  private void show(Measure measure, List<Noted> rows) {
    Optional<String> chosen = table.chosen().map(MemoryItem::key);
    shown = measure;
    table.say(
        grouping == MemoryUse.Grouping.SITE && !measure.use.isTracking()
            ? "Bless sites are known only while objects are tracked."
            : "There are no objects.");
    totals.setText(
        MemoryText.totals(measure.use.profile())
            + (measure.use.isCut() ? " The heap was too large to be walked whole." : ""));
    chart.show(measure.samples);
    table.getSelectionModel().clearSelection();
    fill(table.getRoot(), measure, rows, chosen);
  }

  /** Rows that were open or chosen at the last stop are so again. */
  private void fill(
      TreeItem<MemoryRow> parent, Measure measure, List<Noted> rows, Optional<String> chosen) {
    List<MemoryItem> items =
        rows.stream()
            .map(
                noted ->
                    new MemoryItem(noted.row, noted.note, item -> readParts(item, measure, chosen)))
            .toList();
    table.fill(parent, items);
    for (MemoryItem item : items) {
      if (table.chosen().isEmpty() && chosen.filter(item.key()::equals).isPresent()) {
        table.getSelectionModel().select(item);
      }
      item.setExpanded(opened.contains(item.key()));
    }
    drawMap();
  }

  private void readParts(MemoryItem item, Measure measure, Optional<String> chosen) {
    MemoryRow row = item.getValue();
    host.read(
        selection -> noted(measure.use.parts(row, ROWS, measure.since), selection),
        rows -> fill(item, measure, rows, chosen));
  }

  private void toggled(TreeItem<MemoryRow> item) {
    if (item instanceof MemoryItem known) {
      if (known.isExpanded()) {
        opened.add(known.key());
      } else {
        opened.remove(known.key());
      }
      drawMap();
    }
  }

  private void choose(TreeItem<MemoryRow> item) {
    table.choose(item);
    table.requestFocus();
  }

  private void open(TreeItem<MemoryRow> item) {
    choose(item);
    item.setExpanded(true);
  }

  /**
   * The map has the parts of the chosen row if that is open, and otherwise the level that it is in.
   */
  private void drawMap() {
    TreeItem<MemoryRow> chosen = table.chosen().orElse(null);
    TreeItem<MemoryRow> above =
        chosen == null
            ? null
            : chosen.isExpanded() && !chosen.getChildren().isEmpty() ? chosen : chosen.getParent();
    map.show(Objects.requireNonNullElse(above, table.getRoot()).getChildren(), chosen);
  }
}
