package nacre.tests.window;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.IndexedCell;
import javafx.scene.control.Labeled;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.TreeCell;
import javafx.scene.control.TreeView;
import javafx.scene.control.skin.VirtualFlow;
import javafx.scene.shape.Shape;
import javafx.scene.text.Text;
import org.fxmisc.richtext.CodeArea;

/** Reads a part of the window as a screen reader would. It belongs to the UI thread. */
public final class Sight {
  private Sight() {}

  /** What a node shows, a line for each row or label. Rows that are scrolled away count too. */
  public static List<String> of(Node node) {
    if (!node.isVisible()) {
      return List.of();
    }
    if (node instanceof TreeView<?> tree) {
      return rows(tree);
    }
    if (node instanceof ListView<?> list && !list.getItems().isEmpty()) {
      return rows(list);
    }
    if (node instanceof CodeArea area) {
      return List.of(area.getText());
    }
    if (node instanceof Labeled label && label.getText() != null) {
      return Stream.of(label.getText(), label.getAccessibleText())
          .filter(Objects::nonNull)
          .toList();
    }
    if (node instanceof Shape shape) {
      return Stream.of(
              shape instanceof Text text ? text.getText() : null, shape.getAccessibleText())
          .filter(Objects::nonNull)
          .toList();
    }
    return node instanceof Parent parent
        ? parent.getChildrenUnmodifiable().stream().flatMap(child -> of(child).stream()).toList()
        : List.of();
  }

  static boolean isOnShow(Node node) {
    return node == null || (node.isVisible() && isOnShow(node.getParent()));
  }

  /** The row, button or label within a node that starts with some text, scrolled into view. */
  static Node reach(Node within, String start) {
    Node rows = Objects.requireNonNullElse(within.lookup(".tree-view"), within);
    if (rows instanceof TreeView<?> || rows instanceof ListView<?>) {
      List<String> texts = of(rows);
      int index =
          IntStream.range(0, texts.size())
              .filter(i -> texts.get(i).startsWith(start))
              .findFirst()
              .orElseThrow(
                  () -> new AssertionError("No row starts with " + start + " in " + texts));
      VirtualFlow<?> flow = (VirtualFlow<?>) rows.lookup(".virtual-flow");
      IndexedCell<?> cell = flow.getVisibleCell(index);
      double middle = cell == null ? -1 : cell.getLayoutY() + cell.getHeight() / 2;
      if (middle < 0 || middle > flow.getHeight()) {
        if (index == texts.size() - 1) {
          flow.setPosition(1);
        } else {
          flow.scrollToTop(index);
        }
        throw new AssertionError(start + " is not in view");
      }
      return cell;
    }
    return within.lookupAll("*").stream()
        .filter(
            node ->
                node instanceof Labeled label
                    && label.getText() != null
                    && label.getText().startsWith(start)
                    && isOnShow(node))
        .min(Comparator.comparing(node -> ((Labeled) node).getText().length()))
        .orElseThrow(
            () -> new AssertionError("Nothing starts with " + start + " in " + of(within)));
  }

  private static <T> List<String> rows(TreeView<T> tree) {
    TreeCell<T> cell = tree.getCellFactory().call(tree);
    cell.updateTreeView(tree);
    List<String> rows = read(tree, cell, tree.getExpandedItemCount());
    cell.updateTreeView(null);
    return rows;
  }

  private static <T> List<String> rows(ListView<T> list) {
    ListCell<T> cell = list.getCellFactory().call(list);
    cell.updateListView(list);
    List<String> rows = read(list, cell, list.getItems().size());
    cell.updateListView(null);
    return rows;
  }

  /** A row in view is read from the cell that draws it, and any other from a spare one. */
  private static List<String> read(Node view, IndexedCell<?> cell, int count) {
    VirtualFlow<?> flow = (VirtualFlow<?>) view.lookup(".virtual-flow");
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      IndexedCell<?> drawn = flow == null ? null : flow.getVisibleCell(i);
      cell.updateIndex(i);
      rows.add(String.valueOf((drawn == null ? cell : drawn).getAccessibleText()));
    }
    cell.updateIndex(-1);
    return rows;
  }
}
