package nacre.gui.memory;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import javafx.collections.FXCollections;
import javafx.scene.Node;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Label;
import javafx.scene.control.TreeItem;
import javafx.scene.control.TreeTableCell;
import javafx.scene.control.TreeTableColumn;
import javafx.scene.control.TreeTableView;
import javafx.scene.layout.Pane;
import nacre.core.heap.MemoryRow;
import nacre.core.heap.MemoryText;
import nacre.core.value.PerlText;
import nacre.gui.pane.Controls;
import nacre.gui.pane.TextRow;
import org.jspecify.annotations.Nullable;

/** Rows of memory, which open level by level and sort by any column. */
final class MemoryTable extends TreeTableView<MemoryRow> {
  private static final double NUMBER_WIDTH = 6.3;

  private final Label placeholder = Controls.label("", "empty-state");

  MemoryTable() {
    super(new TreeItem<>());
    setId("memory");
    setAccessibleText("Memory");
    setShowRoot(false);
    setPlaceholder(placeholder);
    setMinSize(0, 0);
    setColumnResizePolicy(CONSTRAINED_RESIZE_POLICY_ALL_COLUMNS);
    TreeTableColumn<MemoryRow, MemoryRow> name =
        column("Name", Comparator.comparing(MemoryRow::name));
    name.setCellFactory(column -> new NameCell());
    getColumns().add(name);
    addNumbers("Retained", MemoryRow::retained, MemoryText::size);
    addNumbers("Own", MemoryRow::own, MemoryText::size);
    addNumbers("Growth", MemoryRow::growth, bytes -> bytes == 0 ? "" : MemoryText.change(bytes));
    getSortOrder().add(getColumns().get(1));
    setSortPolicy(
        table -> {
          sortBelow(getRoot());
          return true;
        });
  }

  void say(String message) {
    placeholder.setText(message);
  }

  /** Puts rows under an item, in the order that the user has chosen. */
  void fill(TreeItem<MemoryRow> parent, List<MemoryItem> items) {
    parent.getChildren().setAll(items.stream().sorted(order()).toList());
  }

  Optional<MemoryItem> chosen() {
    return Optional.ofNullable(getSelectionModel().getSelectedItem())
        .filter(MemoryItem.class::isInstance)
        .map(MemoryItem.class::cast);
  }

  void choose(TreeItem<MemoryRow> item) {
    getSelectionModel().select(item);
    scrollTo(Math.max(0, getRow(item) - 2));
  }

  private void sortBelow(TreeItem<MemoryRow> parent) {
    FXCollections.sort(parent.getChildren(), order());
    parent.getChildren().forEach(this::sortBelow);
  }

  /** The row for the rest stays last. */
  private Comparator<TreeItem<MemoryRow>> order() {
    Comparator<TreeItem<MemoryRow>> restLast =
        Comparator.comparing(item -> item.getValue().kind() == MemoryRow.Kind.REST);
    return getComparator() == null ? restLast : restLast.thenComparing(getComparator());
  }

  private static TreeTableColumn<MemoryRow, MemoryRow> column(
      String title, Comparator<MemoryRow> order) {
    TreeTableColumn<MemoryRow, MemoryRow> column = new TreeTableColumn<>(title);
    column.setCellValueFactory(cell -> cell.getValue().valueProperty());
    column.setComparator(order);
    column.setReorderable(false);
    return column;
  }

  /** A first click on its heading puts the largest first. */
  private void addNumbers(
      String title, ToLongFunction<MemoryRow> number, LongFunction<String> text) {
    TreeTableColumn<MemoryRow, MemoryRow> column =
        column(title, Comparator.comparingLong(number).reversed());
    column.getStyleClass().add("memory-number");
    column
        .minWidthProperty()
        .bind(placeholder.fontProperty().map(font -> font.getSize() * NUMBER_WIDTH + 8));
    column.maxWidthProperty().bind(column.minWidthProperty());
    column.setCellFactory(
        any ->
            new TreeTableCell<>() {
              @Override
              protected void updateItem(@Nullable MemoryRow row, boolean empty) {
                super.updateItem(row, empty);
                setText(row == null || empty ? null : text.apply(number.applyAsLong(row)));
              }
            });
    getColumns().add(column);
  }

  private static final class NameCell extends TreeTableCell<MemoryRow, MemoryRow> {
    private final TextRow texts = new TextRow();
    private final TextRow.Piece name = texts.add("row-name");
    private final TextRow.Piece note = texts.add("row-note");
    private String whole = "";

    NameCell() {
      setGraphic(new Pane(texts));
      setContentDisplay(ContentDisplay.GRAPHIC_ONLY);
      Controls.explainOnHover(this, () -> whole);
    }

    @Override
    protected void updateItem(@Nullable MemoryRow row, boolean empty) {
      super.updateItem(row, empty);
      TreeItem<MemoryRow> item =
          row == null || empty ? null : getTreeTableView().getTreeItem(getIndex());
      String title = row == null || empty ? "" : PerlText.oneLine(row.name(), 500);
      String about = item instanceof MemoryItem known ? PerlText.oneLine(known.note(), 500) : "";
      name.show(title);
      note.show(about);
      whole = (title + "\n" + about).strip();
      setAccessibleText(whole);
    }

    @Override
    protected void layoutChildren() {
      super.layoutChildren();
      Node holder = getGraphic();
      texts.resizeRelocate(
          0, -holder.getLayoutY(), Math.max(0, getWidth() - holder.getLayoutX()), getHeight());
    }
  }
}
