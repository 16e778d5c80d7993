package nacre.gui.value;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.scene.control.Label;
import javafx.scene.control.TreeItem;
import javafx.scene.control.TreeView;
import javafx.scene.layout.StackPane;
import nacre.core.selection.Selection;
import nacre.core.value.PerlPath;
import nacre.gui.pane.KeyedMenu;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.PaneReader;
import nacre.gui.pane.StableVirtualFlow;
import nacre.protocol.message.Inspect;
import org.jspecify.annotations.Nullable;

/**
 * A tree of the program's values, read lazily and in pages. Expansion, selection and scroll
 * position last from one stop to the next, and values that changed are marked.
 */
public final class ValueTree extends StackPane {
  private final PaneHost host;
  private final PaneReader reader;
  private final TreeView<CellContent> view = StableVirtualFlow.tree(new TreeItem<>());
  private final Label placeholder = new Label();
  private final Map<String, Boolean> choices = new HashMap<>();
  private final ChangeTracker changes = new ChangeTracker();
  private final StringProperty filter = new SimpleStringProperty("");
  private final StringProperty editing = new SimpleStringProperty("");
  private final RowMenu menu;
  private @Nullable TreeContent content;
  private String whenEmpty = "";
  private boolean merging;

  /** An empty tree, with the name that a screen reader gives it. */
  public ValueTree(PaneHost host, String name) {
    this.host = host;
    this.reader = host.newReader();
    this.menu = new RowMenu(host, this);
    getStyleClass().add("value-tree");
    view.setAccessibleText(name);
    view.setShowRoot(false);
    view.setCellFactory(tree -> new ValueCell(this, editing, host.selectedReferent()));
    view.getSelectionModel().selectedItemProperty().addListener(change -> shareSelection());
    menu.install(view);
    placeholder.getStyleClass().add("empty-state");
    placeholder.setMouseTransparent(true);
    getChildren().addAll(view, placeholder);
    filter.addListener((property, before, text) -> reload());
  }

  /** Reads new top rows, off the UI thread, and shows a message if there are none. */
  public void show(Function<Selection, List<TreeRow>> roots, String messageIfNone) {
    content = new TreeContent(roots, host.state(), host.previews(), changes, host.stopCount());
    whenEmpty = messageIfNone;
    reload();
  }

  /** Shows a message in place of the rows. What was expanded is remembered. */
  public void clear(String message) {
    content = null;
    reader.cancel();
    display(List.of(), message);
  }

  /** Text that a row, or one of the rows on show under it, must contain. */
  public StringProperty filter() {
    return filter;
  }

  public Optional<TreeRow> selected() {
    return Optional.ofNullable(view.getSelectionModel().getSelectedItem()).map(ValueTree::rowOf);
  }

  /** The top row that the selection lies in. */
  public Optional<TreeRow> selectedRoot() {
    TreeItem<CellContent> item = view.getSelectionModel().getSelectedItem();
    while (item != null && view.getTreeItemLevel(item) > 1) {
      item = item.getParent();
    }
    return Optional.ofNullable(item).map(ValueTree::rowOf);
  }

  /** The rows' menu, to which a pane can add its own actions. */
  public KeyedMenu menu() {
    return menu.keyed();
  }

  @Override
  public void requestFocus() {
    view.requestFocus();
  }

  void startEditing() {
    TreeItem<CellContent> item = view.getSelectionModel().getSelectedItem();
    if (item != null && rowOf(item).isEditable()) {
      editing.set(item.getValue().key());
    }
  }

  /** Ends an edit, giving the row the value of some Perl unless that is blank. */
  void finishEditing(TreeRow row, String perl) {
    editing.set("");
    view.requestFocus();
    PerlPath path = row.path();
    int frame = host.selectedFrame().get();
    if (path != null && !perl.isBlank()) {
      String statement = row.node().orElseThrow().assignment(perl);
      host.act(
          selection -> selection.stop().evaluate(frame, statement, Inspect.Evaluate.Mode.STATEMENT),
          result -> {
            if (result.error() != null) {
              host.report(path.text() + " was not changed: " + result.error().strip());
            }
          });
    }
  }

  /** Does what Enter or a double click means for the selected row. */
  void activate() {
    selected()
        .ifPresent(
            row -> {
              if (row.link() != null) {
                host.sourceRequests().send(row.link());
              } else if (RowMenu.isLongText(row)) {
                menu.viewText(row);
              } else if (!row.isExpandable()) {
                startEditing();
              }
            });
  }

  static TreeRow rowOf(TreeItem<CellContent> item) {
    return ((Item) item).row;
  }

  private void shareSelection() {
    if (!merging) {
      selected().map(TreeRow::target).ifPresent(target -> host.selectedReferent().set(target.id()));
    }
  }

  private void reload() {
    TreeContent current = content;
    if (current != null) {
      Map<String, Boolean> expanded = Map.copyOf(choices);
      String text = filter.get().strip();
      String message =
          text.isEmpty()
              ? whenEmpty
              : "No row matches. The filter does not look inside rows that are closed.";
      reader.read(
          selection -> current.branches(selection, expanded, text),
          branches -> display(branches, message),
          failure -> display(List.of(), failure));
    }
  }

  private void display(List<RowNode> branches, String messageIfNone) {
    TreeItem<CellContent> chosen = view.getSelectionModel().getSelectedItem();
    merging = true;
    merge(view.getRoot(), branches);
    if (chosen != null && !chosen.equals(view.getSelectionModel().getSelectedItem())) {
      view.getSelectionModel().clearSelection();
      if (view.getRow(chosen) >= 0) {
        view.getSelectionModel().select(chosen);
      }
    }
    merging = false;
    placeholder.setText(messageIfNone);
    placeholder.setVisible(branches.isEmpty());
  }

  /** Reuses the items that are still there, which is what keeps the view where it was. */
  private void merge(TreeItem<CellContent> parent, List<RowNode> branches) {
    Map<String, Item> old = new HashMap<>();
    parent.getChildren().forEach(item -> old.put(item.getValue().key(), (Item) item));
    List<TreeItem<CellContent>> items = new ArrayList<>();
    for (RowNode branch : branches) {
      Item item = old.get(branch.key());
      if (item == null || item.isLeaf() == branch.row().isExpandable()) {
        item = new Item(branch);
      }
      item.show(branch);
      merge(item, branch.children());
      item.setExpanded(branch.expanded());
      items.add(item);
    }
    if (!items.equals(parent.getChildren())) {
      parent.getChildren().setAll(items);
    }
  }

  private final class Item extends TreeItem<CellContent> {
    private TreeRow row;

    Item(RowNode branch) {
      super(branch.look());
      row = branch.row();
      expandedProperty()
          .addListener(
              (property, before, expanded) -> {
                if (!merging) {
                  choices.put(getValue().key(), expanded);
                  reload();
                }
              });
    }

    void show(RowNode branch) {
      row = branch.row();
      if (!branch.look().equals(getValue())) {
        setValue(branch.look());
      }
    }

    @Override
    public boolean isLeaf() {
      return !getValue().expandable();
    }
  }
}
