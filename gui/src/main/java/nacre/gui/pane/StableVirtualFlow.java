package nacre.gui.pane;

import javafx.scene.control.IndexedCell;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.Skin;
import javafx.scene.control.TreeCell;
import javafx.scene.control.TreeItem;
import javafx.scene.control.TreeView;
import javafx.scene.control.skin.ListViewSkin;
import javafx.scene.control.skin.TreeViewSkin;
import javafx.scene.control.skin.VirtualFlow;

/**
 * Keeps each cell on its row when the items change. JavaFX would empty all the cells and deal them
 * out again, so that one changed value had every row styled, measured and drawn anew. A tree's
 * cells must then say themselves when their item has changed.
 */
public final class StableVirtualFlow<C extends IndexedCell<?>> extends VirtualFlow<C> {
  private StableVirtualFlow() {}

  public static <T> TreeView<T> tree(TreeItem<T> root) {
    return EarlyLayout.of(
        new TreeView<T>(root) {
          @Override
          protected Skin<?> createDefaultSkin() {
            return new TreeViewSkin<T>(this) {
              @Override
              protected VirtualFlow<TreeCell<T>> createVirtualFlow() {
                return new StableVirtualFlow<>();
              }
            };
          }
        });
  }

  public static <T> ListView<T> list() {
    return EarlyLayout.of(
        new ListView<T>() {
          @Override
          protected Skin<?> createDefaultSkin() {
            return new ListViewSkin<T>(this) {
              @Override
              protected VirtualFlow<ListCell<T>> createVirtualFlow() {
                return new StableVirtualFlow<>();
              }
            };
          }
        });
  }

  @Override
  protected void rebuildCells() {
    reconfigureCells();
  }

  /**
   * JavaFX would style the whole of each cell that is to be laid out. Only a new one needs that
   * now: the frame styles what has changed in the others.
   */
  @Override
  protected void setCellIndex(C cell, int index) {
    if (cell.getSkin() == null) {
      super.setCellIndex(cell, index);
    } else {
      cell.updateIndex(index);
    }
  }
}
