package nacre.gui.memory;

import java.util.function.Consumer;
import javafx.scene.control.TreeItem;
import nacre.core.heap.MemoryRow;

/** A row of the table, whose parts are read when it is first opened. */
final class MemoryItem extends TreeItem<MemoryRow> {
  private final String note;
  private final Consumer<MemoryItem> reader;
  private boolean isAsked;

  MemoryItem(MemoryRow row, String note, Consumer<MemoryItem> reader) {
    super(row);
    this.note = note;
    this.reader = reader;
    expandedProperty().addListener((property, before, now) -> readParts());
  }

  String note() {
    return note;
  }

  private void readParts() {
    if (!isAsked && !isLeaf()) {
      isAsked = true;
      reader.accept(this);
    }
  }

  /** What it is known by at the next stop, whatever its count has become. */
  String key() {
    String own =
        getValue().kind() + " " + getValue().name().replaceFirst(" ×[\\d,]+$|^[\\d,]+ more$", "");
    return getParent() instanceof MemoryItem above ? above.key() + "\n" + own : own;
  }

  @Override
  public boolean isLeaf() {
    return !getValue().hasParts();
  }
}
