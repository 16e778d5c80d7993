package nacre.gui.source;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import javafx.application.Platform;
import javafx.event.Event;
import javafx.scene.input.ContextMenuEvent;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import nacre.core.files.LineMap;
import nacre.gui.pane.Background;
import nacre.gui.pane.DelayedTask;
import nacre.gui.pane.Signal;
import org.fxmisc.richtext.CodeArea;
import org.fxmisc.richtext.model.StyleSpans;

/** Perl text, coloured as it is typed, with a gutter. */
final class CodeEditor extends CodeArea {
  /** A click beside a line of the text on show. */
  record GutterClick(int line, MouseEvent mouse) {}

  private static final int PROBLEM_ROW_LENGTH = 80;
  private static final int CONTEXT_ROWS = 7;
  private static final int EDGE_ROWS = 2;
  private static final long LULL_MILLIS = 120;

  private final EditorMarks marks = new EditorMarks();
  private final Set<GutterCell> cells = new HashSet<>();
  private final Signal<GutterClick> clicks = new Signal<>();
  private final Signal<CodeEditor> edits = new Signal<>();
  private final DelayedTask lull = new DelayedTask(this::analyse);
  private final Executor executor = Background.executor("colour");
  private final Map<Integer, List<String>> padded = new HashMap<>();
  private final WrappedLineScroller wrappedLine = new WrappedLineScroller(this, marks);
  private LexedText listing = new LexedText(List.of());
  private boolean loading;
  private long revision;
  private int digits;
  private int wanted;

  private record Analysis(LexedText listing, LineMap lines) {}

  CodeEditor() {
    getStyleClass().add("source");
    plainTextChanges().subscribe(change -> edited());
    addEventFilter(KeyEvent.KEY_PRESSED, this::keepIndent);
    widthProperty()
        .addListener((property, before, now) -> cells.forEach(GutterCell::requestLayout));
    heightProperty()
        .addListener((property, before, now) -> Platform.runLater(this::scrollToWanted));
    layoutBoundsProperty().addListener(change -> wrappedLine.keepInView());
    wrapTextProperty().subscribe((before, now) -> rewrap());
  }

  EditorMarks marks() {
    return marks;
  }

  /** The analysis of the text on show, which lags a moment behind typing. */
  LexedText listing() {
    return listing;
  }

  Signal<GutterClick> gutterClicks() {
    return clicks;
  }

  Signal<CodeEditor> edits() {
    return edits;
  }

  List<String> lines() {
    return List.of(getText().split("\n", -1));
  }

  int caretLine() {
    return getCurrentParagraph() + 1;
  }

  /** Shows a text in place of this one, keeping the caret's line in view. */
  void load(LexedText text) {
    if (!text.text().equals(getText())) {
      int line = caretLine();
      loading = true;
      padded.clear();
      replace(text.styled());
      loading = false;
      getUndoManager().forgetHistory();
      reveal(line);
    }
    listing = text;
    revision++;
    if (marks.document != null && marks.document.base().equals(text)) {
      marks.lines = LineMap.SAME;
      redraw();
    } else {
      analyse();
    }
  }

  /** Puts the caret on a line of the text on show, and scrolls to it unless it is well in view. */
  void reveal(int line) {
    int index = Math.max(0, Math.min(getParagraphs().size(), line) - 1);
    String text = getText(index);
    wanted = index + 1;
    if (getHeight() == 0) {
      // Or the first frame would be of the text's end, which is where loading leaves the view.
      showParagraphAtTop(index < 2 * CONTEXT_ROWS ? 0 : index - CONTEXT_ROWS);
    }
    // First, as finding what is in view lays out whatever has been changed.
    scrollToWanted();
    scrollXToPixel(0);
    moveTo(index, text.length() - text.stripLeading().length());
  }

  /** Brings the gutter up to date with the marks. */
  void redraw() {
    int needed = Math.max(2, Integer.toString(getParagraphs().size()).length());
    if (needed != digits) {
      digits = needed;
      setParagraphGraphicFactory(index -> cell(index + 1, needed));
    }
    makeRoomForProblems();
    List.copyOf(cells).forEach(GutterCell::draw);
  }

  /** Colours the text again, and works out which of perl's lines is which of its own. */
  void analyse() {
    long mine = ++revision;
    List<String> lines = lines();
    List<String> base = marks.document == null ? lines : marks.document.base().lines();
    Background.run(
        executor,
        () -> new Analysis(new LexedText(lines), LineMap.between(base, lines)),
        analysis -> {
          if (mine == revision) {
            apply(analysis);
          }
        },
        failure -> {});
  }

  private GutterCell cell(int line, int width) {
    GutterCell cell = new GutterCell(line, width, marks, this);
    cell.addEventHandler(MouseEvent.MOUSE_PRESSED, Event::consume);
    cell.addEventHandler(ContextMenuEvent.CONTEXT_MENU_REQUESTED, Event::consume);
    cell.setOnMouseClicked(
        click -> {
          click.consume();
          clicks.send(new GutterClick(line, click));
        });
    cell.sceneProperty()
        .addListener(
            (property, before, scene) -> {
              if (scene == null) {
                cells.remove(cell);
              } else {
                cells.add(cell);
                cell.draw();
              }
            });
    return cell;
  }

  private void scrollToWanted() {
    if (wanted > 0 && getHeight() > 0) {
      int index = Math.min(wanted, getParagraphs().size()) - 1;
      wanted = 0;
      wrappedLine.keepInView();
      int rows = Math.max(1, getVisibleParagraphs().size());
      int first = getVisibleParagraphs().isEmpty() ? -rows : firstVisibleParToAllParIndex();
      int last = first + rows - 1;
      int margin = Math.min(EDGE_ROWS, rows / 4);
      if (Math.min(getParagraphs().size() - 1, index + margin) > last) {
        // Just past the end, the lines that led there are worth keeping in view.
        boolean near = first >= 0 && index < last + rows / 2;
        showParagraphAtTop(Math.max(0, index - (near ? 2 * rows / 3 : rows / 3)));
      } else if (Math.max(0, index - margin) < first) {
        showParagraphAtTop(Math.max(0, index - rows / 3));
      }
    }
  }

  /** RichTextFX keeps the widths of lines that are out of view, and wraps at the widest. */
  private void rewrap() {
    if (getLength() > 0) {
      StyleSpans<Collection<String>> colours = getStyleSpans(0, getLength());
      setStyle(0, getLength(), List.of("rewrapped"));
      setStyleSpans(0, colours);
      reveal(caretLine());
    }
  }

  private void makeRoomForProblems() {
    Map<Integer, List<String>> now = new HashMap<>();
    marks.problems.forEach(
        (line, text) -> {
          int rows = Math.min(3, 1 + text.length() / PROBLEM_ROW_LENGTH);
          now.put(marks.lines.after(line) - 1, List.of("problem-rows-" + rows));
        });
    if (!now.equals(padded)) {
      for (int i = 0; i < getParagraphs().size(); i++) {
        List<String> style = now.getOrDefault(i, List.of());
        if (!style.equals(List.copyOf(getParagraph(i).getParagraphStyle()))) {
          setParagraphStyle(i, style);
        }
      }
      padded.clear();
      padded.putAll(now);
    }
  }

  private void edited() {
    if (!loading) {
      revision++;
      lull.start(LULL_MILLIS);
      edits.send(this);
    }
  }

  private void apply(Analysis analysis) {
    listing = analysis.listing();
    marks.lines = analysis.lines();
    int first = 0;
    int last = listing.lines().size() - 1;
    while (first <= last && isColoured(first)) {
      first++;
    }
    while (last > first && isColoured(last)) {
      last--;
    }
    if (first <= last) {
      int start = listing.startOf(first + 1);
      setStyleSpans(start, listing.styled().getStyleSpans(start, listing.startOf(last + 2) - 1));
    }
    redraw();
  }

  private boolean isColoured(int index) {
    return getParagraph(index)
        .getStyleSpans()
        .equals(listing.styled().getParagraph(index).getStyleSpans());
  }

  private void keepIndent(KeyEvent key) {
    if (key.getCode() == KeyCode.ENTER && isEditable()) {
      int index = getCurrentParagraph();
      boolean atTop = allParToVisibleParIndex(index).equals(Optional.of(0));
      String before = getText(index).substring(0, getCaretColumn());
      replaceSelection(
          "\n" + before.substring(0, before.length() - before.stripLeading().length()));
      if (atTop) {
        // RichTextFX would push the first half of the line out of view.
        showParagraphAtTop(Math.min(index, getCurrentParagraph() - 1));
        layout();
      }
      requestFollowCaret();
      key.consume();
    }
  }
}
