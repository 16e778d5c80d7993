package nacre.gui.stack;

import javafx.css.PseudoClass;
import javafx.scene.control.ListCell;
import javafx.scene.control.Skin;
import javafx.scene.control.skin.ListCellSkin;
import nacre.gui.pane.Controls;
import nacre.gui.pane.TextRow;
import nacre.protocol.data.Frame;

/** Draws a frame's name and place, and beneath them how it was called. */
final class FrameCell extends ListCell<StackEntry> {
  private static final PseudoClass LIBRARY = PseudoClass.getPseudoClass("library");
  private static final PseudoClass CHOSEN = PseudoClass.getPseudoClass("chosen");

  private final TextRow first = new TextRow();
  private final TextRow second = new TextRow();
  private final TextRow.Piece name = first.add("frame-name");
  private final TextRow.Piece place = first.add("row-note");
  private final TextRow.Piece call = second.add("frame-call");

  FrameCell() {
    name.keepEnd();
    setPrefWidth(0);
    second.visibleProperty().subscribe(shown -> requestLayout());
    selectedProperty().subscribe(selected -> name.pseudoClassStateChanged(CHOSEN, selected));
    Controls.explainOnHover(this, this::getAccessibleText);
  }

  @Override
  protected Skin<?> createDefaultSkin() {
    return new RowsSkin();
  }

  @Override
  protected void updateItem(StackEntry entry, boolean empty) {
    super.updateItem(entry, empty);
    first.setVisible(!empty);
    String how =
        empty || entry.folded() ? "" : FrameText.call(entry.frames().get(0), entry.previews());
    second.setVisible(!how.isEmpty());
    if (empty) {
      setAccessibleText(null);
      return;
    }
    if (entry.folded()) {
      int count = entry.frames().size();
      String title = count == 0 ? "Show more frames" : "▸ " + count + " library frames";
      name.show(title);
      place.show(count == 0 ? "" : entry.frames().get(0).location().packageName());
      setAccessibleText(title);
    } else {
      Frame frame = entry.frames().get(0);
      name.show(FrameText.name(frame));
      place.show(FrameText.place(frame).brief());
      setAccessibleText(FrameText.describe(frame, entry.previews()));
    }
    call.show(how);
    name.pseudoClassStateChanged(LIBRARY, entry.frames().stream().allMatch(Frame::library));
  }

  /** Keeps the usual skin's handling of the mouse, and none of its work as a label. */
  private final class RowsSkin extends ListCellSkin<StackEntry> {
    RowsSkin() {
      super(FrameCell.this);
      getChildren().addAll(first, second);
    }

    @Override
    protected void updateChildren() {}

    @Override
    protected double computePrefHeight(
        double width, double top, double right, double bottom, double left) {
      return top + lineHeight(name) + (second.isVisible() ? lineHeight(call) : 0) + bottom;
    }

    @Override
    protected void layoutChildren(double x, double y, double width, double height) {
      double indent = snapSizeX(getFont().getSize() * 0.75);
      first.resizeRelocate(x, y, width, lineHeight(name));
      second.resizeRelocate(
          x + indent, y + lineHeight(name), Math.max(0, width - indent), lineHeight(call));
    }

    private double lineHeight(TextRow.Piece piece) {
      return snapSizeY(piece.getLayoutBounds().getHeight());
    }
  }
}
