package nacre.gui.memory;

import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javafx.css.PseudoClass;
import javafx.geometry.Rectangle2D;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Label;
import javafx.scene.control.OverrunStyle;
import javafx.scene.control.TreeItem;
import javafx.scene.layout.Region;
import nacre.core.heap.MemoryRow;
import nacre.core.heap.MemoryText;
import nacre.core.value.PerlText;
import nacre.gui.pane.Controls;
import org.jspecify.annotations.Nullable;

/** The rows of one level of the table, as tiles whose areas are their retained sizes. */
final class Treemap extends Region {
  private static final int HUES = 10;
  private static final double LEAST_LABELLED = 3.2;
  private static final double LEAST_WITH_SIZE = 5;

  private final Consumer<TreeItem<MemoryRow>> chooser;
  private final Consumer<TreeItem<MemoryRow>> opener;
  private List<TreeItem<MemoryRow>> items = List.of();

  /** A click on a tile chooses its row, and a double click opens that. */
  Treemap(Consumer<TreeItem<MemoryRow>> chooser, Consumer<TreeItem<MemoryRow>> opener) {
    this.chooser = chooser;
    this.opener = opener;
    setId("memory-map");
    setAccessibleText("Treemap of retained sizes");
    setMinSize(0, 0);
    setPrefSize(0, 0);
  }

  void show(List<TreeItem<MemoryRow>> level, @Nullable TreeItem<MemoryRow> chosen) {
    List<TreeItem<MemoryRow>> sorted =
        level.stream()
            .filter(item -> item.getValue().retained() > 0)
            .sorted(Comparator.comparingLong(item -> -item.getValue().retained()))
            .toList();
    if (!sorted.equals(items)) {
      items = sorted;
      getChildren().setAll(IntStream.range(0, items.size()).mapToObj(this::tile).toList());
    }
    for (int i = 0; i < items.size(); i++) {
      getChildren()
          .get(i)
          .pseudoClassStateChanged(
              PseudoClass.getPseudoClass("selected"), items.get(i).equals(chosen));
    }
  }

  private Label tile(int index) {
    TreeItem<MemoryRow> item = items.get(index);
    MemoryRow row = item.getValue();
    String text = textOf(row, true);
    Label tile = Controls.label(text, "memory-tile");
    if (row.kind() == MemoryRow.Kind.PART) {
      // The paths of one level begin alike.
      tile.setTextOverrun(OverrunStyle.LEADING_ELLIPSIS);
    }
    tile.getStyleClass()
        .add(
            switch (row.kind()) {
              case CYCLE -> "leaked";
              case REST -> "rest";
              default -> "hue-" + index % HUES;
            });
    Controls.explainOnHover(tile, () -> text);
    tile.setOnMousePressed(event -> (event.getClickCount() > 1 ? opener : chooser).accept(item));
    return tile;
  }

  private static String textOf(MemoryRow row, boolean withSize) {
    return PerlText.oneLine(row.name(), 200)
        + (withSize ? "\n" + MemoryText.size(row.retained()) : "");
  }

  @Override
  protected void layoutChildren() {
    if (items.isEmpty() || getWidth() <= 0 || getHeight() <= 0) {
      return;
    }
    List<Rectangle2D> places =
        Squarify.tiles(
            items.stream().mapToDouble(item -> item.getValue().retained()).toArray(),
            getWidth(),
            getHeight());
    for (int i = 0; i < places.size(); i++) {
      Rectangle2D place = places.get(i);
      Label tile = (Label) getChildren().get(i);
      double x = snapPositionX(place.getMinX());
      double y = snapPositionY(place.getMinY());
      boolean hasRoom =
          place.getWidth() >= LEAST_LABELLED * tile.getFont().getSize()
              && place.getHeight() >= 1.7 * tile.getFont().getSize();
      tile.setText(
          textOf(
              items.get(i).getValue(),
              place.getWidth() >= LEAST_WITH_SIZE * tile.getFont().getSize()
                  && place.getHeight() >= 3 * tile.getFont().getSize()));
      tile.setContentDisplay(hasRoom ? ContentDisplay.TEXT_ONLY : ContentDisplay.GRAPHIC_ONLY);
      tile.resizeRelocate(
          x, y, snapPositionX(place.getMaxX()) - x, snapPositionY(place.getMaxY()) - y);
    }
  }
}
