package nacre.gui.value;

import java.util.Set;
import javafx.beans.InvalidationListener;
import javafx.beans.WeakInvalidationListener;
import javafx.beans.property.LongProperty;
import javafx.beans.property.StringProperty;
import javafx.css.PseudoClass;
import javafx.scene.control.Skin;
import javafx.scene.control.TextField;
import javafx.scene.control.TreeCell;
import javafx.scene.control.skin.TreeCellSkin;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.layout.Region;
import nacre.core.value.ValueText;
import nacre.gui.pane.Controls;
import nacre.gui.pane.TextRow;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Draws a row as {@code name = value note}, or with a field in which to type a new value. */
final class ValueCell extends TreeCell<CellContent> {
  private static final PseudoClass CHANGED = PseudoClass.getPseudoClass("changed");
  private static final PseudoClass HEADING = PseudoClass.getPseudoClass("heading");
  private static final PseudoClass SAME = PseudoClass.getPseudoClass("same");
  private static final PseudoClass STRING = PseudoClass.getPseudoClass("string");
  private static final PseudoClass NUMBER = PseudoClass.getPseudoClass("number");
  private static final PseudoClass ABSENT = PseudoClass.getPseudoClass("absent");

  private final Region twisty = new Region();
  private final TextRow line = new TextRow();
  private final TextRow.Piece name = line.add("row-name");
  private final TextRow.Piece value = line.add("row-value");
  private final TextRow.Piece note = line.add("row-note");
  private final ValueTree tree;
  private final StringProperty editing;
  private final LongProperty chosen;
  private final InvalidationListener redraw = change -> draw();
  private @Nullable TextField field;

  ValueCell(ValueTree tree, StringProperty editing, LongProperty chosen) {
    this.tree = tree;
    this.editing = editing;
    this.chosen = chosen;
    editing.addListener(new WeakInvalidationListener(redraw));
    chosen.addListener(new WeakInvalidationListener(redraw));
    selectedProperty().addListener((property, before, now) -> draw());
    twisty.getStyleClass().add("twisty");
    twisty.setManaged(false);
    setDisclosureNode(twisty);
    setPrefWidth(0);
    Controls.explainOnHover(this, this::getAccessibleText);
    setOnMouseClicked(
        click -> {
          if (click.getButton() == MouseButton.PRIMARY && click.getClickCount() == 2) {
            tree.activate();
          }
        });
  }

  @Override
  protected Skin<?> createDefaultSkin() {
    return new RowSkin();
  }

  /**
   * A tree cell that keeps its row compares the item's new value with itself, and sees no change.
   */
  @Override
  protected boolean isItemChanged(CellContent before, CellContent now) {
    return true;
  }

  @Override
  protected void updateItem(CellContent look, boolean empty) {
    super.updateItem(look, empty);
    draw();
  }

  private void draw() {
    CellContent look = isEmpty() ? null : getItem();
    String edited = editing.get();
    long same = chosen.get();
    line.setVisible(look != null);
    twisty.setVisible(look != null && look.expandable());
    if (look == null) {
      setAccessibleText(null);
      return;
    }
    // A click where a leaf's twisty would be is a click on its row.
    setDisclosureNode(look.expandable() ? twisty : null);
    boolean typing = look.key().equals(edited);
    Value.Kind kind = look.kind();
    name.show(look.name());
    value.show(typing ? "" : look.value());
    value.leaveRoom(look.value().endsWith("}") || look.value().endsWith("]"));
    note.show(typing ? "" : look.note());
    line.highlight(look.changed() ? value : null);
    name.pseudoClassStateChanged(HEADING, kind == null && look.expandable() && depth() == 0);
    value.pseudoClassStateChanged(SAME, same != 0 && look.target() == same && !isSelected());
    value.pseudoClassStateChanged(CHANGED, look.changed());
    value.pseudoClassStateChanged(STRING, kind == Value.Kind.STRING);
    value.pseudoClassStateChanged(NUMBER, kind == Value.Kind.NUMBER);
    value.pseudoClassStateChanged(
        ABSENT, kind == Value.Kind.UNDEF || kind == Value.Kind.UNAVAILABLE);
    setAccessibleText(look.spoken());
    showField(typing);
  }

  private int depth() {
    return getTreeView().getTreeItemLevel(getTreeItem()) - 1;
  }

  private void showField(boolean wanted) {
    if (wanted && field == null) {
      TreeRow row = ValueTree.rowOf(getTreeItem());
      TextField input = new TextField(literal(row.value()));
      field = input;
      input.setAccessibleText("New value of " + row.name() + ", in Perl");
      input.getStyleClass().add("row-editor");
      input.setPromptText("Perl expression");
      input.addEventHandler(KeyEvent.KEY_PRESSED, key -> typed(key, row, input));
      input.focusedProperty().addListener((property, before, focused) -> endUnless(focused));
      getChildren().add(input);
      input.requestFocus();
      input.selectAll();
    } else if (!wanted && field != null) {
      TextField input = field;
      field = null;
      getChildren().remove(input);
    }
  }

  private void typed(KeyEvent key, TreeRow row, TextField input) {
    if (key.getCode() == KeyCode.ENTER || key.getCode() == KeyCode.ESCAPE) {
      tree.finishEditing(row, key.getCode() == KeyCode.ENTER ? input.getText() : "");
      key.consume();
    }
  }

  private void endUnless(boolean focused) {
    if (!focused) {
      editing.set("");
    }
  }

  private static String literal(@Nullable Value value) {
    boolean plain =
        value != null
            && !value.isTruncated()
            && Set.of(Value.Kind.STRING, Value.Kind.NUMBER, Value.Kind.UNDEF)
                .contains(value.kind());
    return value != null && plain ? ValueText.summary(value) : "";
  }

  /** Keeps the usual skin's handling of the mouse, and none of its work as a label. */
  private final class RowSkin extends TreeCellSkin<CellContent> {
    RowSkin() {
      super(ValueCell.this);
      getChildren().addAll(twisty, line);
    }

    @Override
    protected void updateChildren() {}

    @Override
    protected void layoutChildren(double x, double y, double width, double height) {
      if (getTreeItem() == null) {
        return;
      }
      double left = snapPositionX(x + depth() * getIndent());
      double gutter = snapSizeX(twisty.prefWidth(-1));
      double tall = snapSizeY(twisty.prefHeight(-1));
      twisty.resizeRelocate(left, snapPositionY((getHeight() - tall) / 2), gutter, tall);
      double end = x + width - 4;
      line.resizeRelocate(left + gutter, 0, Math.max(0, end - left - gutter), getHeight());
      if (field != null) {
        double start = snapPositionX(left + gutter + name.getLayoutBounds().getWidth() + 6);
        field.resizeRelocate(start, 1, Math.max(0, end - start), getHeight() - 2);
      }
    }
  }
}
