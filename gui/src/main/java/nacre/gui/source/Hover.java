package nacre.gui.source;

import java.util.List;
import java.util.Optional;
import javafx.geometry.Bounds;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;
import javafx.scene.layout.StackPane;
import nacre.core.value.ValueText;
import nacre.gui.pane.Controls;
import nacre.gui.pane.DelayedTask;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.PaneReader;
import nacre.gui.value.TreeRow;
import nacre.gui.value.ValueTree;
import nacre.protocol.data.Location;
import nacre.protocol.data.Referent;
import org.fxmisc.richtext.event.MouseOverTextEvent;
import org.jspecify.annotations.Nullable;

/** The value of what the mouse rests on, as a tree that floats over the source. */
final class Hover {
  private static final long LEAVING_MILLIS = 350;
  private static final int MOST_ROWS = 8;

  private final PaneHost host;
  private final SourcePane pane;
  private final PaneReader reader;
  private final DelayedTask leaving = new DelayedTask(this::hideUnlessInUse);
  private @Nullable ValueTree tree;

  Hover(PaneHost host, SourcePane pane) {
    this.host = host;
    this.pane = pane;
    this.reader = host.newReader();
    host.onRefresh(this::hide);
    pane.front().addListener((property, before, now) -> hide());
    pane.opened().listen(this::watch);
  }

  /** Shows the value at the caret, and gives it the keyboard. */
  void atCaret(SourceTab tab) {
    CodeEditor editor = tab.editor();
    int caret = editor.getCaretPosition();
    boolean on = ExpressionAtCaret.at(editor.listing(), caret).isPresent();
    if (!show(tab, on ? caret : Math.max(0, caret - 1), true)) {
      host.report("Put the caret on a variable that the chosen frame can see.");
    }
  }

  private void watch(SourceTab tab) {
    CodeEditor editor = tab.editor();
    editor.setMouseOverTextDelay(java.time.Duration.ofMillis(400));
    editor.addEventHandler(
        MouseOverTextEvent.MOUSE_OVER_TEXT_BEGIN,
        over -> show(tab, over.getCharacterIndex(), false));
    editor.addEventHandler(
        MouseOverTextEvent.MOUSE_OVER_TEXT_END, over -> leaving.start(LEAVING_MILLIS));
    editor.addEventFilter(KeyEvent.KEY_PRESSED, key -> hide());
    editor.addEventFilter(MouseEvent.MOUSE_PRESSED, press -> hide());
    editor.addEventFilter(ScrollEvent.SCROLL, scroll -> hide());
  }

  private boolean show(SourceTab tab, int offset, boolean focus) {
    CodeEditor editor = tab.editor();
    LexedText listing = editor.listing();
    Location frame =
        pane.frame().filter(at -> at.file().equals(tab.document().name())).orElse(null);
    if (frame == null || offset >= Math.min(editor.getLength(), listing.text().length())) {
      return false;
    }
    int statement = listing.statementOf(editor.marks().lines.after(frame.line()));
    Optional<ExpressionAtCaret> underPointer =
        ExpressionAtCaret.at(listing, offset)
            .filter(
                found ->
                    found.mentions().stream()
                        .allMatch(each -> listing.outline().meansTheSameAt(each, statement)));
    int index = host.selectedFrame().get();
    underPointer.ifPresent(
        found ->
            reader.read(
                selection -> found.read(selection, index),
                row ->
                    row.ifPresent(
                        value ->
                            editor
                                .getCharacterBoundsOnScreen(offset, offset + 1)
                                .ifPresent(where -> place(value, where, focus)))));
    return underPointer.isPresent();
  }

  private void place(TreeRow row, Bounds onScreen, boolean focus) {
    StackPane layers = pane.layers();
    ValueTree shown = tree == null ? newTree() : tree;
    shown.clear("");
    shown.show(selection -> List.of(row), "");
    Bounds at = layers.screenToLocal(onScreen);
    double unit = at.getHeight();
    Referent target = row.target();
    long rows = target == null ? 1 : 1 + Math.min(MOST_ROWS, Math.max(2, target.size()));
    double letters =
        row.name().length() + (row.value() == null ? 20 : ValueText.summary(row.value()).length());
    double width =
        Math.min(
            layers.getWidth(),
            unit * Math.min(34, Math.max(target == null ? 0 : 34, 4 + letters * 0.56)));
    double below = layers.getHeight() - at.getMaxY();
    double height = Math.floor(Math.min(Math.max(below, at.getMinY()), rows * unit * 1.2 + 6));
    shown.resizeRelocate(
        Math.max(0, Math.min(at.getMinX() - unit, layers.getWidth() - width)),
        height <= at.getMinY() ? at.getMinY() - height : at.getMaxY(),
        Math.floor(width),
        height);
    leaving.stop();
    shown.setVisible(true);
    if (focus) {
      shown.requestFocus();
    }
  }

  private ValueTree newTree() {
    ValueTree made = new ValueTree(host, "Value under the pointer");
    made.setId("hover");
    made.setManaged(false);
    made.setOnMouseExited(exit -> leaving.start(LEAVING_MILLIS));
    made.addEventFilter(
        KeyEvent.KEY_PRESSED,
        key -> {
          if (key.getCode() == KeyCode.ESCAPE) {
            hide();
          }
        });
    pane.layers().getChildren().add(made);
    tree = made;
    return made;
  }

  private void hideUnlessInUse() {
    if (tree != null && !tree.isHover() && !Controls.holdsFocus(tree)) {
      tree.setVisible(false);
    }
  }

  private void hide() {
    reader.cancel();
    if (tree != null && tree.isVisible()) {
      if (Controls.holdsFocus(tree)) {
        pane.requestFocus();
      }
      tree.setVisible(false);
    }
  }
}
