package nacre.gui.source;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import javafx.beans.binding.BooleanExpression;
import javafx.scene.Node;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.breakpoint.BreakpointPersistence;
import nacre.gui.dock.Area;
import nacre.gui.pane.Controls;
import nacre.gui.pane.Signal;
import nacre.gui.workbench.Workbench;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.codicons.Codicons;

/** Installs the source pane, with its actions and menus. */
public final class SourceActions {
  private final Workbench bench;
  private final SourcePane pane;

  private final LineActions lines;
  private final Hover hover;
  private final BooleanExpression hasTab;
  private final Label caret = Controls.label("", "status-detail");
  private @Nullable FindBar findBar;
  private @Nullable ContextMenu menu;

  private SourceActions(Workbench bench, BreakpointPersistence persistence) {
    this.bench = bench;
    pane = new SourcePane(bench, persistence);

    lines = new LineActions(bench);
    hover = new Hover(bench.host(), pane);
    hasTab = BooleanExpression.booleanExpression(pane.front().map(Optional::isPresent));
  }

  public static void install(Workbench bench, BreakpointPersistence persistence) {
    SourceActions source = new SourceActions(bench, persistence);
    bench.addPane("source", "Source", Area.CENTRE, "Shortcut+1", source.pane);
    source.addFile();
    source.addEdit();
    new GoActions(bench, source.pane).install();
    source.addRun();
    source.pane.opened().listen(source::connect);
    source.pane.front().addListener((property, before, now) -> source.describeCaret());
    bench.statusBar().add(source.caret);
    bench.guard(
        then -> inTurn(source.pane.all().iterator(), SourceTab::save, then),
        then -> inTurn(source.pane.all().iterator(), SourceTab::confirmLeaving, then));
  }

  private void addFile() {
    bench
        .actions()
        .add(
            Actions.Heading.FILE,
            pane.action(
                    "save", "Save", "Write this file's edits to disk.", tab -> tab.save(() -> {}))
                .keys("Shortcut+S")
                .icon(Codicons.SAVE),
            pane.action("close-tab", "Close Tab", "Close this source tab.", SourceTab::close)
                .keys("Shortcut+W"));
  }

  private void addEdit() {
    bench
        .actions()
        .add(
            Actions.Heading.EDIT,
            onText(
                    "undo",
                    "Undo",
                    "Take back the last edit.",
                    CodeEditor::undo,
                    TextInputControl::undo)
                .keys("Shortcut+Z"),
            onText(
                    "redo",
                    "Redo",
                    "Make again the edit that was taken back.",
                    CodeEditor::redo,
                    TextInputControl::redo)
                .keys("Shortcut+Shift+Z"),
            onText(
                    "cut",
                    "Cut",
                    "Move the selected text to the clipboard.",
                    CodeEditor::cut,
                    TextInputControl::cut)
                .keys("Shortcut+X"),
            pane.action(
                    "copy",
                    "Copy",
                    "Copy the selected source to the clipboard.",
                    tab -> tab.editor().copy())
                .keys("Shortcut+C")
                .yielding(),
            onText(
                    "paste",
                    "Paste",
                    "Insert the clipboard's text.",
                    CodeEditor::paste,
                    TextInputControl::paste)
                .keys("Shortcut+V"));
    bench
        .actions()
        .add(
            Actions.Heading.EDIT,
            pane.action("find", "Find…", "Find text in this source.", tab -> findBar().open())
                .keys("Shortcut+F")
                .icon(Codicons.SEARCH),
            pane.action("find-next", "Find Next", "Go to the next match.", tab -> findBar().find(1))
                .keys("F3")
                .yielding(),
            pane.action(
                    "find-previous",
                    "Find Previous",
                    "Go to the match before.",
                    tab -> findBar().find(-1))
                .keys("Shift+F3"));
  }

  private void addRun() {
    bench
        .actions()
        .add(
            Actions.Heading.RUN,
            new Action(
                    "step-into-call",
                    "Step Into Call…",
                    "Choose one call of the current statement, and enter it.",
                    new CallPicker(bench, pane)::open)
                .keys("Shortcut+F11")
                .enabledWhen(bench.hasFrames()),
            onLine(
                    "run-to-cursor",
                    "Run to Cursor",
                    "Run until the line with the caret.",
                    lines::runTo)
                .keys("Shortcut+F10")
                .enabledWhen(hasTab.and(bench.hasFrames())),
            pane.action(
                    "show-value",
                    "Show Value",
                    "Show the value of the variable at the caret.",
                    hover::atCaret)
                .keys("Shortcut+I")
                .enabledWhen(hasTab.and(bench.hasFrames())),
            pane.action(
                    "evaluate-selection",
                    "Evaluate Selection",
                    "Run the selected Perl in the chosen frame, and open its value in the console.",
                    tab -> sendPerl(tab, bench.host().evaluationRequests()))
                .keys("Shortcut+Shift+E")
                .enabledWhen(hasTab.and(bench.hasFrames())),
            pane.action(
                    "watch-selection",
                    "Watch Selection",
                    "Add the selected Perl, or the variable at the caret, to the watches.",
                    tab -> sendPerl(tab, bench.host().watchRequests()))
                .keys("Shortcut+Shift+W")
                .yielding());
    bench
        .actions()
        .add(
            Actions.Heading.BREAKPOINTS,
            onLine(
                    "toggle-breakpoint",
                    "Toggle Breakpoint",
                    "Add or delete a breakpoint at the caret's line.",
                    lines::toggle)
                .keys("F9"),
            onLine(
                    "switch-breakpoint",
                    "Enable or Disable Breakpoint",
                    "Switch this line's breakpoint without deleting it.",
                    lines::switchOnOrOff)
                .keys("Shortcut+F9"),
            onLine(
                    "edit-breakpoint",
                    "Conditional Breakpoint…",
                    "Stop at this line only when some Perl is true.",
                    (tab, line) -> lines.edit(tab, line, false))
                .keys("Shift+F9"),
            onLine(
                    "log-point",
                    "Log Point…",
                    "Write a value to the console at this line, without stopping.",
                    (tab, line) -> lines.edit(tab, line, true))
                .keys("Shortcut+Shift+F9"));
  }

  private Action onLine(String id, String name, String tip, ObjIntConsumer<SourceTab> work) {
    return pane.action(id, name, tip, tab -> work.accept(tab, tab.editor().caretLine()));
  }

  /** An edit to whichever text has the keyboard; never to a source that has not. */
  private Action onText(
      String id,
      String name,
      String tip,
      Consumer<CodeEditor> inSource,
      Consumer<TextInputControl> inField) {
    return pane.action(
            id,
            name,
            tip,
            tab -> {
              Node focused = pane.getScene() == null ? null : pane.getScene().getFocusOwner();
              if (focused instanceof TextInputControl field) {
                inField.accept(field);
              } else if (focused instanceof CodeEditor editor && editor.isEditable()) {
                inSource.accept(editor);
              }
            })
        .yielding();
  }

  private FindBar findBar() {
    if (findBar == null) {
      findBar = new FindBar(pane);
    }
    return findBar;
  }

  /** Sends the selected text, or else the variable at the caret. */
  private void sendPerl(SourceTab tab, Signal<String> requests) {
    CodeEditor editor = tab.editor();
    Optional.of(editor.getSelectedText().strip())
        .filter(selected -> !selected.isEmpty())
        .or(
            () ->
                ExpressionAtCaret.at(editor.listing(), editor.getCaretPosition())
                    .map(ExpressionAtCaret::perl))
        .ifPresentOrElse(
            requests::send,
            () -> bench.host().report("Select some Perl, or put the caret on a variable."));
  }

  private void connect(SourceTab tab) {
    CodeEditor editor = tab.editor();
    editor.caretPositionProperty().addListener((property, before, now) -> describeCaret());
    editor.editableProperty().addListener((property, before, now) -> describeCaret());
    editor.gutterClicks().listen(click -> gutterClicked(tab, click));
    editor.setOnMouseClicked(
        click -> {
          if (click.getButton() == MouseButton.PRIMARY && click.isShortcutDown()) {
            bench.actions().get("definition").run();
          }
        });
    editor.setOnContextMenuRequested(
        request -> {
          if (!request.isKeyboardTrigger() && editor.getSelection().getLength() == 0) {
            editor.moveTo(editor.hit(request.getX(), request.getY()).getInsertionIndex());
          }
          popUp(request.getScreenX(), request.getScreenY());
        });
  }

  private void gutterClicked(SourceTab tab, CodeEditor.GutterClick click) {
    MouseEvent mouse = click.mouse();
    if (mouse.getButton() == MouseButton.SECONDARY) {
      tab.editor().moveTo(click.line() - 1, 0);
      popUp(mouse.getScreenX(), mouse.getScreenY());
    } else if (mouse.isShiftDown()) {
      lines.switchOnOrOff(tab, click.line());
    } else {
      lines.toggle(tab, click.line());
    }
  }

  private void popUp(double x, double y) {
    if (menu == null) {
      menu = new ContextMenu();
      for (String id :
          List.of(
              "toggle-breakpoint",
              "edit-breakpoint",
              "log-point",
              "switch-breakpoint",
              "",
              "step-into-call",
              "run-to-cursor",
              "show-value",
              "evaluate-selection",
              "watch-selection",
              "definition",
              "",
              "copy")) {
        menu.getItems()
            .add(id.isEmpty() ? new SeparatorMenuItem() : bench.actions().get(id).menuItem());
      }
    }
    menu.show(bench.stage(), x, y);
    Controls.explain(menu.getItems());
  }

  private void describeCaret() {
    caret.setText(
        pane.front()
            .get()
            .map(tab -> ("Line " + tab.editor().caretLine() + "   " + tab.form()).strip())
            .orElse(""));
  }

  /** Puts each tab through a step that may wait for the disk or the user, and then goes on. */
  private static void inTurn(
      Iterator<SourceTab> tabs, BiConsumer<SourceTab, Runnable> step, Runnable then) {
    if (tabs.hasNext()) {
      step.accept(tabs.next(), () -> inTurn(tabs, step, then));
    } else {
      then.run();
    }
  }
}
