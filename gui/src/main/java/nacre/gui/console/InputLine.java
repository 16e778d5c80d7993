package nacre.gui.console;

import javafx.scene.control.TextField;
import javafx.scene.input.Clipboard;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;

/**
 * A field that keeps the line ends and tabs that are pasted into it. Shift+Enter types a line end.
 */
final class InputLine extends TextField {
  private static final String LINE_END = "⏎";
  private static final String TAB = "⇥";

  InputLine() {
    getStyleClass().add("small");
    addEventFilter(
        KeyEvent.KEY_PRESSED,
        key -> {
          if (key.getCode() == KeyCode.ENTER && key.isShiftDown() && isEditable()) {
            key.consume();
            replaceSelection(LINE_END);
          }
        });
  }

  /** The text, with real line ends and tabs. */
  String lines() {
    return getText().replace(LINE_END, "\n").replace(TAB, "\t");
  }

  void setLines(String text) {
    setText(shown(text));
  }

  @Override
  public void paste() {
    String text = Clipboard.getSystemClipboard().getString();
    if (text != null && isEditable()) {
      replaceSelection(shown(text.replaceFirst("\\r?\\n\\z", "")));
    }
  }

  private static String shown(String text) {
    return text.replaceAll("\\r?\\n", LINE_END).replace("\t", TAB);
  }
}
