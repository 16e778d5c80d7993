package nacre.gui.value;

import java.util.Set;
import javafx.beans.InvalidationListener;
import javafx.beans.WeakInvalidationListener;
import javafx.beans.property.LongProperty;
import javafx.beans.property.StringProperty;
import javafx.css.PseudoClass;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.control.TreeCell;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.layout.Region;
import nacre.core.value.PerlText;
import nacre.core.value.ValueText;
import nacre.gui.pane.Controls;
import nacre.gui.pane.Line;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Value;
import org.jspecify.annotations.Nullable;

/** Draws a row as {@code name = value note}, or with a field in which to type a new value. */
final class ValueCell extends TreeCell<Branch> {
  private static final PseudoClass CHANGED = PseudoClass.getPseudoClass("changed");
  private static final PseudoClass HEADING = PseudoClass.getPseudoClass("heading");
  private static final PseudoClass SAME = PseudoClass.getPseudoClass("same");
  private static final PseudoClass STRING = PseudoClass.getPseudoClass("string");
  private static final PseudoClass NUMBER = PseudoClass.getPseudoClass("number");
  private static final PseudoClass ABSENT = PseudoClass.getPseudoClass("absent");
  private static final int SHOWN_LENGTH = 200;

  private final Label name = Controls.label("", "row-name");
  private final Label value = Controls.label("", "row-value");
  private final Label note = Controls.label("", "row-note");
  private final Line line = new Line(name, value, note);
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
    Region twisty = new Region();
    twisty.getStyleClass().add("twisty");
    setDisclosureNode(twisty);
    setPrefWidth(0);
    setGraphic(line);
    Controls.explainOnHover(this, this::getAccessibleText);
    setOnMouseClicked(
        click -> {
          if (click.getButton() == MouseButton.PRIMARY && click.getClickCount() == 2) {
            tree.activate();
          }
        });
  }

  @Override
  protected void updateItem(Branch branch, boolean empty) {
    super.updateItem(branch, empty);
    draw();
  }

  @Override
  protected void layoutChildren() {
    super.layoutChildren();
    line.resize(Math.max(0, getWidth() - line.getLayoutX() - 4), line.getHeight());
  }

  private void draw() {
    Branch branch = isEmpty() ? null : getItem();
    String edited = editing.get();
    long same = chosen.get();
    // Taking the graphic away and putting it back would have all its styles matched again.
    line.setVisible(branch != null);
    getDisclosureNode().setOpacity(branch == null ? 0 : 1);
    Referent target = branch == null ? null : branch.row().target();
    value.pseudoClassStateChanged(SAME, target != null && target.id() == same && !isSelected());
    value.pseudoClassStateChanged(CHANGED, branch != null && branch.before() != null);
    if (branch == null) {
      setAccessibleText(null);
      return;
    }
    Row row = branch.row();
    Value.Kind kind = row.value() == null ? null : row.value().kind();
    name.setText(PerlText.printable(row.name()) + (kind == null ? "" : " ="));
    value.setText(Controls.oneLine(row.summary(), SHOWN_LENGTH));
    String was = branch.before() == null ? "" : "was " + Controls.oneLine(branch.before(), 40);
    String comma = was.isEmpty() || branch.note().isEmpty() ? "" : ", ";
    note.setText(Controls.oneLine(was + comma + branch.note(), SHOWN_LENGTH));
    name.pseudoClassStateChanged(
        HEADING,
        kind == null && row.isExpandable() && getTreeView().getTreeItemLevel(getTreeItem()) == 1);
    value.pseudoClassStateChanged(STRING, kind == Value.Kind.STRING);
    value.pseudoClassStateChanged(NUMBER, kind == Value.Kind.NUMBER);
    value.pseudoClassStateChanged(
        ABSENT, kind == Value.Kind.UNDEF || kind == Value.Kind.UNAVAILABLE);
    setAccessibleText(
        (name.getText() + (kind == null ? "" : " " + value.getText()) + "  " + note.getText())
            .strip());
    showField(row, branch.key().equals(edited));
  }

  private void showField(Row row, boolean wanted) {
    if (wanted && field == null) {
      TextField input = new TextField(literal(row.value()));
      field = input;
      input.setAccessibleText("New value of " + row.name() + ", in Perl");
      input.getStyleClass().add("row-editor");
      input.setPromptText("Perl expression");
      input.setPrefColumnCount(80);
      input.addEventHandler(KeyEvent.KEY_PRESSED, key -> typed(key, row, input));
      input.focusedProperty().addListener((property, before, focused) -> endUnless(focused));
      line.getChildren().setAll(name, input);
      input.requestFocus();
      input.selectAll();
    } else if (!wanted && field != null) {
      field = null;
      line.getChildren().setAll(name, value, note);
    }
  }

  private void typed(KeyEvent key, Row row, TextField input) {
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
}
