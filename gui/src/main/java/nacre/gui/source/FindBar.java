package nacre.gui.source;

import java.util.Arrays;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javafx.application.Platform;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.HBox;
import nacre.gui.pane.Controls;
import org.fxmisc.richtext.model.TwoDimensional;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.codicons.Codicons;

/** Finds text in the source that is in front. */
final class FindBar extends HBox {
  private final SourcePane pane;
  private final TextField field = Controls.field("find-text", "Find");
  private final CheckBox exact = new CheckBox("Match case");
  private final Label count = Controls.label("", "hint");

  FindBar(SourcePane pane) {
    this.pane = pane;
    getStyleClass().add("pane-tools");
    field.getStyleClass().add("small");
    count.setId("find-count");
    count.setMinWidth(USE_PREF_SIZE);
    exact.setMinWidth(USE_PREF_SIZE);
    field.textProperty().addListener((property, before, now) -> find(0));
    exact.selectedProperty().addListener((property, before, now) -> find(0));
    getChildren()
        .addAll(
            field,
            count,
            Controls.iconButton(Codicons.ARROW_UP, "Previous match (Shift+Enter)", () -> find(-1)),
            Controls.iconButton(Codicons.ARROW_DOWN, "Next match (Enter)", () -> find(1)),
            exact,
            Controls.iconButton(Codicons.CLOSE, "Close (Escape)", this::close));
    addEventFilter(KeyEvent.KEY_PRESSED, this::pressed);
  }

  void open() {
    pane.setBottom(this);
    pane.front()
        .get()
        .map(tab -> tab.editor().getSelectedText())
        .filter(selected -> !selected.isEmpty() && !selected.contains("\n"))
        .ifPresent(field::setText);
    field.requestFocus();
    field.selectAll();
  }

  /**
   * Selects the next match, the one before, or with 0 the first from where the selection starts.
   */
  void find(int direction) {
    CodeEditor editor = pane.front().get().map(SourceTab::editor).orElse(null);
    if (editor == null || field.getText().isEmpty()) {
      count.setText("");
      highlight(null);
      return;
    }
    int flags = exact.isSelected() ? 0 : Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE;
    Pattern pattern = Pattern.compile(field.getText(), Pattern.LITERAL | flags);
    highlight(getParent() == null ? null : pattern);
    int[] starts =
        pattern.matcher(editor.getText()).results().mapToInt(MatchResult::start).toArray();
    if (starts.length == 0) {
      count.setText("No matches");
      editor.deselect();
      return;
    }
    int found = Arrays.binarySearch(starts, editor.getSelection().getStart());
    int next = found >= 0 ? found + direction : -found - 1 + Math.min(0, direction);
    int index = Math.floorMod(next, starts.length);
    editor.reveal(
        editor.offsetToPosition(starts[index], TwoDimensional.Bias.Forward).getMajor() + 1);
    editor.selectRange(starts[index], starts[index] + field.getText().length());
    Platform.runLater(editor::requestFollowCaret);
    count.setText((index + 1) + " of " + starts.length);
  }

  private void pressed(KeyEvent key) {
    if (key.getCode() == KeyCode.ESCAPE) {
      key.consume();
      close();
    } else if (key.getCode() == KeyCode.ENTER && field.isFocused()) {
      key.consume();
      find(key.isShiftDown() ? -1 : 1);
    }
  }

  private void highlight(@Nullable Pattern pattern) {
    for (SourceTab tab : pane.all()) {
      tab.editor().marks().search = pattern;
      tab.editor().redraw();
    }
  }

  private void close() {
    highlight(null);
    pane.setBottom(null);
    pane.requestFocus();
  }
}
