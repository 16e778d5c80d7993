package nacre.gui.timeline;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.stage.FileChooser;
import nacre.core.export.Page;
import nacre.core.files.FilesInUse;
import nacre.core.recording.Recording;
import nacre.core.recording.Timeline;
import nacre.core.session.Session;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.pane.Background;
import nacre.gui.pane.Modal;
import nacre.gui.workbench.Workbench;

/** The File menu's items that open, save and export recordings. */
final class RecordingFiles {
  private static final FileChooser.ExtensionFilter RECORDINGS =
      new FileChooser.ExtensionFilter("Recordings", "*.nacre");

  private final Workbench bench;

  private RecordingFiles(Workbench bench) {
    this.bench = bench;
  }

  static void install(Workbench bench) {
    RecordingFiles files = new RecordingFiles(bench);
    BooleanProperty hasSteps = new SimpleBooleanProperty();
    bench.host().onRefresh(() -> hasSteps.set(files.recording().isPresent()));
    bench
        .actions()
        .add(
            Actions.Heading.FILE,
            new Action("open-recording", "Open Recording…", "Browse a recorded run.", files::open),
            new Action(
                    "save-recording",
                    "Save Recording…",
                    "Write the recorded steps to a file that opens with no perl.",
                    () -> files.save("Save the Recording", RECORDINGS, Recording::write))
                .enabledWhen(hasSteps),
            new Action(
                    "export-page",
                    "Export as Web Page…",
                    "Write the recorded steps as one HTML file that works offline.",
                    () ->
                        files.save(
                            "Export as a Web Page",
                            new FileChooser.ExtensionFilter("Web pages", "*.html"),
                            (steps, file) ->
                                Page.write(steps, 0, steps.size() - 1, Map.of(), file)))
                .enabledWhen(hasSteps));
  }

  private Optional<Recording> recording() {
    return bench
        .host()
        .session()
        .get()
        .flatMap(Timeline::of)
        .map(Timeline::recording)
        .filter(recording -> recording.size() > 0);
  }

  private void open() {
    FileChooser chooser = new FileChooser();
    chooser.setTitle("Open a Recording");
    chooser
        .getExtensionFilters()
        .addAll(RECORDINGS, new FileChooser.ExtensionFilter("All files", "*"));
    File file = Modal.choose(bench.stage(), chooser::showOpenDialog).orElse(null);
    if (file != null) {
      Background.run(
          Background.executor("recording"),
          () -> Recording.read(file.toPath()),
          recording -> {
            FilesInUse.reserve(file.toPath(), FilesInUse.RECORDING);
            bench.leave(() -> bench.runner().browse(recording, List.of()));
          },
          failure -> bench.announce(Background.explain(failure)));
    }
  }

  private void save(
      String title, FileChooser.ExtensionFilter kind, BiConsumer<Recording, Path> write) {
    Recording recording = recording().orElseThrow();
    Session session = bench.host().session().get().orElseThrow();
    FileChooser chooser = new FileChooser();
    chooser.setTitle(title);
    chooser.getExtensionFilters().add(kind);
    chooser.setInitialFileName(
        recording.program().replaceAll(".*[/\\\\]|\\.\\w+$|^-", "")
            + kind.getExtensions().get(0).substring(1));
    File file = Modal.choose(bench.stage(), chooser::showSaveDialog).orElse(null);
    if (file != null) {
      bench.host().report("Writing " + file.getName() + "…");
      Background.run(
          Background.executor("recording"),
          () -> {
            FilesInUse.checkDuring(session, file.toPath(), "the file");
            write.accept(recording, file.toPath());
            return "Wrote " + file + ".";
          },
          bench.host()::report,
          failure -> bench.announce(Background.explain(failure)));
    }
  }
}
