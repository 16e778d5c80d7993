package nacre.gui.source;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.control.Tab;
import javafx.scene.layout.BorderPane;
import nacre.core.files.FileProblem;
import nacre.core.system.FaultLog;
import nacre.core.value.PerlText;
import nacre.gui.file.TextFile;
import nacre.gui.pane.Background;
import nacre.gui.pane.Banner;
import nacre.gui.pane.Controls;
import nacre.gui.pane.ShortPaths;
import nacre.gui.pane.ThemedDialog;
import nacre.gui.workbench.Workbench;
import org.fxmisc.flowless.VirtualizedScrollPane;
import org.jspecify.annotations.Nullable;

/** One document on show, with any edits to it, and a banner that says which text this is. */
final class SourceTab extends Tab {
  private static final Executor DISK = Background.executor("save");

  private final Workbench bench;
  private final CodeEditor editor = new CodeEditor();
  private final Viewport viewport = new Viewport(editor);
  private final Banner banner = new Banner("source-banner");
  private final BooleanProperty dirty = new SimpleBooleanProperty();
  private final Consumer<SourceTab> reload;
  private Document document;
  private String folders = "";

  /** The file that the text on show is, or is an edit of; none while it is only perl's text. */
  private @Nullable TextFile origin;

  /** Whether the user has turned from the compiled text to the file, by saving or by asking. */
  private boolean prefersDisk;

  private boolean offersReload;

  SourceTab(Workbench bench, Document first, Consumer<SourceTab> reload) {
    this.bench = bench;
    this.reload = reload;
    this.document = first;
    BorderPane content = new BorderPane(new VirtualizedScrollPane<>(viewport));
    content.setTop(banner);
    setContent(content);
    editor.wrapTextProperty().bind(bench.appearance().presenting());
    editor.edits().listen(edited -> noteEdit());
    editor.focusedProperty().subscribe(focused -> Controls.markTab(this, "active", focused));
    setOnCloseRequest(
        request -> {
          request.consume();
          close();
        });
    display();
  }

  CodeEditor editor() {
    return editor;
  }

  Viewport viewport() {
    return viewport;
  }

  Document document() {
    return document;
  }

  ReadOnlyBooleanProperty dirty() {
    return dirty;
  }

  /** Takes a later state of the same document. Unsaved edits stay. */
  @SuppressWarnings("ReferenceEquality") // Documents are replaced when they change.
  void show(Document next) {
    if (next != document) {
      document = next;
      prefersDisk &= next.relation() != Document.Relation.SAME;
      display();
    }
  }

  /** A reload is on offer only while there is a live program. */
  void noteStatus() {
    if (offersReload != canReload()) {
      describe();
    }
  }

  /** Puts enough of its path in its title to tell it from the other open files. */
  void distinguishFrom(List<String> paths) {
    String wanted = PerlText.printable(ShortPaths.foldersOf(document.key(), paths));
    if (!wanted.equals(folders)) {
      folders = wanted;
      describe();
    }
  }

  /** Gives the tab its path as a tooltip, which is slow to make and can wait for the mouse. */
  void explain() {
    if (getTooltip() == null) {
      setTooltip(Controls.tooltip(PerlText.printable(document.key())));
    }
  }

  /** Such as {@code UTF-8, CRLF}, for the status bar. */
  String form() {
    return (origin == null ? "" : origin.form()) + (editor.isEditable() ? "" : "  Read-only");
  }

  /** Writes any edits, and then goes on, unless that fails or the user thinks better of it. */
  void save(Runnable then) {
    if (dirty.get()) {
      write(false, then);
    } else {
      then.run();
    }
  }

  /** Goes on at once if nothing would be lost, and otherwise asks. */
  void confirmLeaving(Runnable then) {
    if (!dirty.get()) {
      then.run();
      return;
    }
    new ThemedDialog(bench.root(), "Unsaved Changes")
        .say("Save the changes to " + document.title() + "?")
        .choice("Don't Save", () -> discardThen(then))
        .dismiss("Cancel")
        .acceptAndClose("Save", () -> save(then))
        .show(null);
  }

  void close() {
    confirmLeaving(() -> getTabPane().getTabs().remove(this));
  }

  private void discardThen(Runnable then) {
    dirty.set(false);
    display();
    then.run();
  }

  private void write(boolean overwrite, Runnable then) {
    TextFile from = Objects.requireNonNull(origin);
    List<String> lines = editor.lines();
    Background.run(
        DISK,
        () -> from.save(lines, overwrite),
        saved -> {
          origin = saved;
          prefersDisk = true;
          noteEdit();
          reload.accept(this);
          then.run();
        },
        failure -> {
          if (failure instanceof TextFile.ChangedElsewhere) {
            askAboutConflict(then);
          } else {
            String why =
                failure instanceof IOException io ? FileProblem.of(io) : FaultLog.explain(failure);
            bench.announce(document.title() + " was not saved: " + why + ".");
          }
        });
  }

  private void askAboutConflict(Runnable then) {
    new ThemedDialog(bench.root(), "File Changed on Disk")
        .say(
            document.title()
                + " has been changed or removed outside Nacre since you began to edit it. Saving would overwrite that change.")
        .choice("Overwrite", () -> write(true, then))
        .choice("Discard My Edits", () -> discardThen(() -> reload.accept(this)))
        .acceptAndClose("Cancel", () -> {})
        .show(null);
  }

  private void noteEdit() {
    dirty.set(origin != null && !editor.lines().equals(origin.lines()));
    describe();
  }

  private void display() {
    editor.marks().document = document;
    TextFile disk = document.disk();
    if (dirty.get()) {
      editor.analyse();
    } else if (disk != null && prefersDisk && document.relation() != Document.Relation.SAME) {
      origin = disk;
      editor.load(new LexedText(disk.lines()));
    } else {
      origin = document.relation() == Document.Relation.SAME ? disk : null;
      editor.load(document.base());
    }
    editor.setEditable(
        dirty.get() || (origin != null && origin.isEditable() && !document.isLibrary()));
    editor.setAccessibleText("Source of " + document.title());
    describe();
  }

  private boolean canReload() {
    return document.compiled() != null && bench.host().canReload();
  }

  private void describe() {
    offersReload = canReload();
    setText(folders + document.title() + (dirty.get() ? " ●" : ""));
    if (dirty.get()) {
      banner.say(
          "Edited. The changes take effect when the program "
              + (offersReload ? "reloads or " : "")
              + "restarts.");
      if (offersReload) {
        banner.offer("Save and Reload", bench::reload);
      }
      banner
          .offer("Save and Restart", bench::restart)
          .offer("Discard", () -> discardThen(() -> {}));
    } else if (document.relation() == Document.Relation.SAME) {
      banner.clear();
    } else if (document.disk() == null) {
      if (document.compiled() != null && document.compiled().origin().isSuperseded()) {
        banner.say(
            "This is the text from before a reload. Code that was not replaced still runs it.");
      } else if (document.compiled() == null || document.compiled().origin().path() == null) {
        banner.clear();
      } else {
        banner.say("This is the text that perl compiled. Its file cannot be read here.");
      }
    } else {
      boolean differs = document.relation() == Document.Relation.DIFFERS;
      banner.say(
          (differs
                  ? "The file on disk differs from what perl compiled. "
                  : "The file has #line directives. ")
              + (prefersDisk
                  ? "This is the file."
                  : differs ? "This is perl's text." : "These are perl's line numbers."));
      banner.offer(prefersDisk ? "Show Perl's Text" : "Show the File", this::switchText);
      if (differs && offersReload) {
        banner.offer("Reload", bench::reload);
      }
      if (differs) {
        banner.offer("Restart", bench::restart);
      }
    }
  }

  private void switchText() {
    prefersDisk = !prefersDisk;
    display();
  }
}
