package nacre.gui.source;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import nacre.core.files.FileNames;
import nacre.core.selection.Selection;
import nacre.core.system.FaultLog;
import nacre.gui.file.InstalledModules;
import nacre.gui.pane.Background;
import nacre.gui.pane.Controls;
import nacre.gui.pane.DelayedTask;
import nacre.gui.pane.Picker;
import nacre.gui.pane.SourceLine;
import nacre.gui.pane.ThemedDialog;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.SourceFile;
import nacre.protocol.data.SubPlace;
import org.kordamp.ikonli.codicons.Codicons;

/** The ways to get to a place in the source. */
final class Navigation {
  /** Quick steps do not each pay for a list of the loaded files. */
  private static final long LULL_MILLIS = 500;

  private final Workbench bench;
  private final SourcePane pane;
  private final Executor executor = Background.executor("catalogue");
  private final Map<Path, SourceIndex.Scan> scans = new HashMap<>();
  private final InstalledModules modules = new InstalledModules();
  private final LoadedFiles loaded = new LoadedFiles();
  private final DelayedTask lull = new DelayedTask(this::remember);
  private boolean hasStopped;

  Navigation(Workbench bench, SourcePane pane) {
    this.bench = bench;
    this.pane = pane;
    bench.runner().runs().listen(session -> beginRun());
    bench.host().onRefresh(this::rememberSoon);
  }

  void quickOpen() {
    Picker picker = new Picker(bench.root(), "Quick Open", "Name of a file, module, eval or sub");
    inBackground(
        this::index,
        sourceIndex -> {
          picker.offerFirst(
              Stream.concat(
                      sourceIndex.files().stream().map(this::choice),
                      sourceIndex.subs().stream().map(this::choice))
                  .toList());
          inBackground(selection -> installed(selection, sourceIndex), picker::offerRest);
        });
  }

  void goToLine(SourceTab tab) {
    int last = tab.editor().getParagraphs().size();
    TextField field = Controls.field("line-number", "Line number");
    Label hint = Controls.label("A line from 1 to " + last + ".", "hint");
    new ThemedDialog(bench.root(), "Go to Line")
        .add(field, hint)
        .dismiss("Cancel")
        .accept(
            "Go",
            () -> {
              boolean valid = field.getText().strip().matches("\\d{1,9}");
              if (valid) {
                int line = Integer.parseInt(field.getText().strip());
                pane.history().jump(() -> tab.editor().reveal(line));
                tab.editor().requestFocus();
              } else {
                hint.setText("Type a number from 1 to " + last + ".");
              }
              return valid;
            })
        .show(field);
  }

  Picker.Choice choice(SourceFile file) {
    SourceLine place = new SourceLine(file.file(), 0);
    return new Picker.Choice(
        file.path() == null ? Codicons.CODE : Codicons.FILE,
        place.baseName(),
        relative(file.file()).equals(place.baseName()) ? "" : relative(file.file()),
        () -> go(place));
  }

  Picker.Choice choice(SubPlace sub) {
    SourceLine place = new SourceLine(sub.file(), sub.first());
    return new Picker.Choice(Codicons.SYMBOL_MISC, sub.name(), place.brief(), () -> go(place));
  }

  /** A file as it is named from the folder that the program was started in. */
  String relative(String file) {
    String folder =
        bench
            .host()
            .session()
            .get()
            .map(session -> FileNames.plain(session.origin().directory() + "/"))
            .orElse("");
    String name = FileNames.plain(file);
    return name.startsWith(folder) ? name.substring(folder.length()) : name;
  }

  void go(SourceLine place) {
    pane.open(place, tab -> bench.dock().focus("source"));
  }

  /** Unlike a pane's read, this counts even if the program has moved on meanwhile. */
  <T> void inBackground(Function<Selection, T> work, Consumer<T> then) {
    bench
        .host()
        .selection()
        .ifPresent(
            selection ->
                Background.run(
                    executor,
                    () -> work.apply(selection),
                    then,
                    failure -> bench.host().report(FaultLog.explain(failure))));
  }

  /** Call it {@link #inBackground}. */
  SourceIndex index(Selection selection) {
    return new SourceIndex(selection, scans);
  }

  /** The modules in {@code @INC} that an index lacks. Call it {@link #inBackground}. */
  List<Picker.Choice> installed(Selection selection, SourceIndex known) {
    return modules.of(selection).entrySet().stream()
        .filter(module -> !known.has(module.getValue()))
        .map(module -> choice(module.getKey(), module.getValue()))
        .toList();
  }

  /** The module that {@code require} would find. Call it {@link #inBackground}. */
  Optional<Picker.Choice> module(Selection selection, SourceIndex known, String name) {
    return modules
        .find(selection, name)
        .map(file -> known.at(file).map(this::choice).orElseGet(() -> choice(name, file)));
  }

  /**
   * An index with what the run has loaded, even if it is not stopped. Call it {@link
   * #inBackground}.
   */
  SourceIndex indexOfRun(Selection selection) {
    return index(selection).with(loaded.read(selection));
  }

  private Picker.Choice choice(String module, Path file) {
    return new Picker.Choice(
        Codicons.PACKAGE,
        module,
        file.toString(),
        () -> {
          pane.documents().noteInstalled(file);
          go(new SourceLine(file.toString(), 0));
        });
  }

  private void beginRun() {
    hasStopped = false;
    executor.execute(modules::forget);
    executor.execute(loaded::forget);
  }

  private void rememberSoon() {
    if (bench.host().hasFrames()) {
      if (hasStopped) {
        lull.start(LULL_MILLIS);
      } else {
        hasStopped = true;
        remember();
      }
    }
  }

  /** So that modules can be opened and searched while the program runs, and after it has ended. */
  private void remember() {
    bench
        .host()
        .selection()
        .ifPresent(
            selection ->
                executor.execute(
                    () -> {
                      modules.readIncludePath(selection);
                      loaded.read(selection);
                    }));
  }
}
