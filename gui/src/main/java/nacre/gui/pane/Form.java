package nacre.gui.pane;

import javafx.scene.Node;
import javafx.scene.control.Control;
import javafx.scene.control.Label;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;

/** Labelled fields in two columns, for a dialog. */
public final class Form extends GridPane {
  public Form() {
    getStyleClass().add("form");
    ColumnConstraints names = new ColumnConstraints();
    names.setMinWidth(USE_PREF_SIZE);
    ColumnConstraints fields = new ColumnConstraints();
    fields.setHgrow(Priority.ALWAYS);
    getColumnConstraints().addAll(names, fields);
  }

  /** Adds a row. An underscore in the name marks its mnemonic. */
  public Form row(String name, Control field, Node... beside) {
    Label label = new Label(name);
    label.setMnemonicParsing(true);
    label.setLabelFor(field);
    field.setAccessibleText(name.replace("_", ""));
    HBox line = new HBox(field);
    line.getChildren().addAll(beside);
    line.getStyleClass().add("form-line");
    HBox.setHgrow(field, Priority.ALWAYS);
    addRow(getRowCount(), label, line);
    return this;
  }

  /** Adds something under the fields. */
  public Form under(Node node) {
    add(node, 1, getRowCount());
    return this;
  }
}
