package nacre.gui.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javafx.application.Platform;
import javafx.css.PseudoClass;
import javafx.geometry.Bounds;
import javafx.scene.control.Label;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.util.Subscription;
import nacre.core.presentation.CallChoice;
import nacre.core.syntax.CallFinder;
import nacre.gui.pane.Controls;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.SourceLine;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Motion;
import nacre.protocol.data.StopInfo;
import org.jspecify.annotations.Nullable;

/**
 * Lets the user choose a call of the current statement to step into. Each is boxed in the source,
 * and listed beneath the statement in the order in which they run.
 */
final class CallPicker {
  private static final PseudoClass CHOSEN = PseudoClass.getPseudoClass("chosen");
  private static final PseudoClass CLOSED = PseudoClass.getPseudoClass("closed");
  private static final String KEYS = "Arrows choose, Enter or a click steps in, Esc cancels.";

  /** A call, with its box in the source and its entry in the list. */
  private record Item(CallChoice choice, Region box, Label entry) {}

  private final Workbench bench;
  private final PaneHost host;
  private final SourcePane pane;
  private @Nullable Overlay overlay;

  CallPicker(Workbench bench, SourcePane pane) {
    this.bench = bench;
    this.host = bench.host();
    this.pane = pane;
    host.status().addListener((property, before, now) -> close());
    pane.front().addListener((property, before, now) -> close());
  }

  /** When it is open already, it goes on to the next call. */
  void open() {
    if (overlay != null) {
      overlay.move(1);
      return;
    }
    StopInfo stop = host.stop().orElseThrow();
    long count = host.stopCount();
    SourceLine place = new SourceLine(stop.location().file(), stop.location().line());
    host.read(
        selection ->
            CallChoice.at(
                selection.stop(), pane.documents().load(selection, place.file()).base().lines()),
        choices -> {
          if (choices.isEmpty()) {
            host.report("This statement calls no sub.");
          } else {
            pane.open(
                place,
                tab -> {
                  if (host.stopCount() == count && host.hasFrames()) {
                    show(tab, place.line(), choices);
                  }
                });
          }
        });
  }

  private void show(SourceTab tab, int line, List<CallChoice> choices) {
    close();
    Overlay shown = new Overlay(tab, line, choices);
    overlay = shown;
    pane.layers().getChildren().add(shown);
    shown.requestFocus();
  }

  private void close() {
    Overlay shown = overlay;
    overlay = null;
    if (shown != null) {
      shown.scrolling.unsubscribe();
      if (Controls.holdsFocus(shown)) {
        pane.requestFocus();
      }
      pane.layers().getChildren().remove(shown);
    }
  }

  private void enter(CallChoice choice) {
    try {
      Motion motion = CallChoice.enter(List.of(choice));
      close();
      bench.runner().resume(motion, resumed -> {});
    } catch (DebugException refused) {
      host.report(refused.getMessage());
    }
  }

  /** It covers the source, but takes the mouse only on its own parts. */
  private final class Overlay extends Pane {
    private final SourceTab tab;
    private final int line;
    private final List<Item> items;
    private final Label target = Controls.label("", "call-target");
    private final FlowPane entries = new FlowPane();
    private final VBox list = new VBox(entries, target, Controls.label(KEYS, "call-keys"));
    private final Subscription scrolling;
    private int chosen;

    Overlay(SourceTab tab, int line, List<CallChoice> choices) {
      this.tab = tab;
      this.line = line;
      setId("call-picker");
      setPickOnBounds(false);
      setMinSize(0, 0);
      setPrefSize(0, 0);
      list.getStyleClass().add("call-list");
      entries.getStyleClass().add("call-entries");
      items = choices.stream().map(this::item).toList();
      getChildren().add(list);
      choose(choices.stream().filter(CallChoice::canBeEntered).findFirst().orElse(choices.get(0)));
      addEventHandler(KeyEvent.KEY_PRESSED, this::pressed);
      Runnable follow = () -> Platform.runLater(this::requestLayout);
      scrolling =
          Subscription.combine(
              tab.editor().estimatedScrollYProperty().subscribe(follow),
              tab.editor().estimatedScrollXProperty().subscribe(follow),
              bench
                  .stage()
                  .getScene()
                  .focusOwnerProperty()
                  .subscribe(() -> Platform.runLater(this::closeIfLeft)));
    }

    private void closeIfLeft() {
      if (equals(overlay) && !Controls.holdsFocus(this)) {
        close();
      }
    }

    private Item item(CallChoice choice) {
      Region box = new Region();
      box.getStyleClass().add("call-box");
      Label entry = Controls.label(choice.number() + "  " + choice.label(), "call-entry");
      entry.setMnemonicParsing(false);
      for (Region part : List.of(box, entry)) {
        part.pseudoClassStateChanged(CLOSED, !choice.canBeEntered());
        part.setOnMouseMoved(moved -> choose(choice));
        part.setOnMouseClicked(click -> enter(choice));
      }
      getChildren().add(box);
      entries.getChildren().add(entry);
      return new Item(choice, box, entry);
    }

    private void choose(CallChoice choice) {
      chosen = choice.number() - 1;
      for (Item item : items) {
        item.box.pseudoClassStateChanged(CHOSEN, item.choice.equals(choice));
        item.entry.pseudoClassStateChanged(CHOSEN, item.choice.equals(choice));
      }
      target.setText(
          choice.target().isEmpty()
              ? "Its sub is known only when the statement runs."
              : choice.target());
      setAccessibleText("Step into " + choice.label() + ". " + target.getText() + " " + KEYS);
    }

    void move(int step) {
      choose(items.get(Math.floorMod(chosen + step, items.size())).choice);
    }

    private void pressed(KeyEvent key) {
      switch (key.getCode()) {
        case RIGHT, DOWN -> move(1);
        case LEFT, UP -> move(-1);
        case TAB -> move(key.isShiftDown() ? -1 : 1);
        case ENTER, SPACE -> enter(items.get(chosen).choice);
        case ESCAPE -> close();
        default -> {
          if (!key.getCode().isDigitKey() || key.isShortcutDown()) {
            return;
          }
          items.stream()
              .map(Item::choice)
              .filter(choice -> key.getCode().getName().endsWith(Integer.toString(choice.number())))
              .findFirst()
              .ifPresent(CallPicker.this::enter);
        }
      }
      key.consume();
    }

    @Override
    protected void layoutChildren() {
      List<Bounds> marked = new ArrayList<>();
      for (Item item : items) {
        Optional<Bounds> at = Optional.ofNullable(item.choice.span()).flatMap(this::boundsOf);
        item.box.setVisible(at.isPresent());
        at.ifPresent(
            box -> {
              item.box.resizeRelocate(
                  box.getMinX() - 1, box.getMinY(), box.getWidth() + 2, box.getHeight());
              marked.add(box);
            });
      }
      boundsOf(new CallFinder.Span(line, 0, 1))
          .filter(start -> marked.isEmpty())
          .ifPresent(marked::add);
      double left = marked.stream().mapToDouble(Bounds::getMinX).min().orElse(0);
      double top = marked.stream().mapToDouble(Bounds::getMinY).min().orElse(0);
      double bottom = marked.stream().mapToDouble(Bounds::getMaxY).max().orElse(getHeight());
      double row =
          entries.getChildren().stream()
              .mapToDouble(entry -> entry.prefWidth(-1) + entries.getHgap() + 1)
              .sum();
      entries.setPrefWrapLength(row);
      double width = Math.min(list.prefWidth(-1), getWidth());
      double height = list.prefHeight(width);
      double y = bottom + height + 4 <= getHeight() ? bottom + 4 : top - height - 4;
      list.resizeRelocate(
          snapPositionX(Math.max(0, Math.min(left, getWidth() - width))),
          snapPositionY(y < 0 ? getHeight() - height : y),
          width,
          height);
    }

    /** None for a line that has been edited, or for text that is out of view. */
    private Optional<Bounds> boundsOf(CallFinder.Span span) {
      CodeEditor editor = tab.editor();
      List<String> compiled = tab.document().base().lines();
      int index = editor.marks().lines.after(span.line()) - 1;
      if (index < 0
          || index >= editor.getParagraphs().size()
          || span.line() > compiled.size()
          || !editor.getText(index).equals(compiled.get(span.line() - 1))
          || editor.getText(index).isEmpty()) {
        return Optional.empty();
      }
      Bounds view = editor.localToScreen(editor.getLayoutBounds());
      return editor
          .getCharacterBoundsOnScreen(
              editor.getAbsolutePosition(index, span.start()),
              editor.getAbsolutePosition(index, span.end()))
          .filter(box -> view.contains(box.getCenterX(), box.getCenterY()))
          .map(this::screenToLocal);
    }
  }
}
