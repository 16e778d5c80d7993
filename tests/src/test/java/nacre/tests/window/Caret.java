package nacre.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import org.fxmisc.richtext.CodeArea;

/** Moves and checks the caret of the source that is in front. */
final class Caret {
  private Caret() {}

  /** Puts it where a text has a {@code |}, as in {@code $dog->|speak}. */
  static DebugWindow put(DebugWindow window, String marked) {
    return select(window, marked.replace("|", ""), marked.indexOf('|'), marked.indexOf('|'));
  }

  static DebugWindow select(DebugWindow window, String text) {
    return select(window, text, 0, text.length());
  }

  /** Waits until it is on a line that has some text. */
  static DebugWindow isAt(DebugWindow window, String text) {
    return window.until(
        () -> {
          CodeArea area = source(window);
          assertThat(area.getText(area.getCurrentParagraph())).contains(text);
        });
  }

  /** Call it on the UI thread. */
  static CodeArea source(DebugWindow window) {
    return (CodeArea) window.find(".source");
  }

  private static DebugWindow select(DebugWindow window, String text, int from, int to) {
    return window.until(
        () -> {
          CodeArea area = source(window);
          assertThat(area.getText()).contains(text);
          int start = area.getText().indexOf(text);
          area.selectRange(start + from, start + to);
          area.requestFocus();
        });
  }
}
