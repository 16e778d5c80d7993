package nacre.gui.source;

import javafx.animation.AnimationTimer;
import org.fxmisc.richtext.GenericStyledArea;

/**
 * Keeps the current line whole in view while lines wrap. Their heights are known only as they are
 * laid out, and the scroll bar then moves the text again, so it takes a few frames to settle.
 */
final class WrappedLineScroller extends AnimationTimer {
  private static final int FRAMES = 6;

  private final GenericStyledArea<?, ?, ?> editor;
  private final EditorMarks marks;
  private int framesLeft;

  WrappedLineScroller(GenericStyledArea<?, ?, ?> editor, EditorMarks marks) {
    this.editor = editor;
    this.marks = marks;
  }

  void keepInView() {
    if (editor.isWrapText()) {
      framesLeft = FRAMES;
      start();
    }
  }

  @Override
  public void handle(long now) {
    int index = marks.lines.after(marks.current) - 1;
    if (framesLeft-- == 0 || marks.current == 0 || index != editor.getCurrentParagraph()) {
      stop();
    } else {
      // The line after it comes first, so that the current one is not at the very edge.
      boolean last = framesLeft < FRAMES / 2 || index + 1 == editor.getParagraphs().size();
      editor.showParagraphInViewport(last ? index : index + 1);
    }
  }
}
