package nacre.gui.stack;

import javafx.css.PseudoClass;
import javafx.scene.control.ListCell;
import javafx.scene.control.Skin;
import javafx.scene.control.skin.ListCellSkin;
import nacre.core.value.PerlText;
import nacre.gui.pane.Controls;
import nacre.gui.pane.TextRow;

/** Draws a frame's name and place, and beneath them how it was called. */
final class FrameCell extends ListCell<StackEntry> {
  private static final PseudoClass LIBRARY = PseudoClass.getPseudoClass("library");
  private static final PseudoClass HEADING = PseudoClass.getPseudoClass("heading");
  private static final PseudoClass CHOSEN = PseudoClass.getPseudoClass("chosen");

  private final TextRow first = new TextRow();
  private final TextRow second = new TextRow();
  private final TextRow.Piece name = first.add("frame-name");
  private final TextRow.Piece place = first.add("row-note");
  private final TextRow.Piece call = second.add("frame-call");

  FrameCell() {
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
        entry instanceof StackEntry.Call one ? FrameText.call(one.frame(), one.previews()) : "";
    second.setVisible(!how.isEmpty());
    call.show(how);
    name.keepEnd(entry instanceof StackEntry.Call);
    name.pseudoClassStateChanged(HEADING, entry instanceof StackEntry.Heading);
    name.pseudoClassStateChanged(
        LIBRARY, !(entry instanceof StackEntry.Call own) || own.frame().library());
    if (entry instanceof StackEntry.Call one) {
      name.show(FrameText.name(one.frame()));
      place.show(FrameText.place(one.frame()).brief());
      setAccessibleText(FrameText.describe(one.frame(), one.previews()));
    } else if (entry instanceof StackEntry.Folded run) {
      showTitle(
          "▸ " + run.frames().size() + " library frames",
          run.frames().get(0).location().packageName());
    } else if (entry instanceof StackEntry.Heading heading) {
      showTitle("⋯ " + PerlText.printable(heading.text()), "");
    } else if (entry instanceof StackEntry.More) {
      showTitle("Show more frames", "");
    } else {
      setAccessibleText(null);
    }
  }

  private void showTitle(String title, String note) {
    name.show(title);
    place.show(note);
    setAccessibleText(title);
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
