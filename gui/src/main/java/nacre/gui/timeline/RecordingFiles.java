package nacre.gui.timeline;

import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.stage.FileChooser;
import nacre.core.export.Page;
import nacre.core.recording.Recording;
import nacre.core.selection.ProgramFiles;
import nacre.core.selection.Selection;
import nacre.core.selection.Timeline;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.snapshot.SnapshotWriter;
import nacre.core.system.FaultLog;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.pane.Background;
import nacre.gui.pane.Modal;
import nacre.gui.workbench.Workbench;

/** The File menu's items that open, save and export recordings and snapshots. */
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
    BooleanProperty isLive = new SimpleBooleanProperty();
    bench
        .host()
        .onRefresh(
            () -> {
              hasSteps.set(files.recording().isPresent());
              isLive.set(files.isLive());
            });
    bench
        .actions()
        .add(
            Actions.Heading.FILE,
            new Action(
                "open-recording",
                "Open Recording or Snapshot…",
                "Browse a recorded run, or a stop that was saved.",
                files::open),
            new Action(
                    "save-snapshot",
                    "Save Snapshot…",
                    "Write the stack, variables and heap of this stop to a file that opens with no perl.",
                    files::saveSnapshot)
                .enabledWhen(isLive),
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
        .selection()
        .flatMap(Selection::timeline)
        .map(Timeline::recording)
        .filter(recording -> recording.size() > 0);
  }

  private void open() {
    FileChooser chooser = new FileChooser();
    chooser.setTitle("Open a Recording or a Snapshot");
    chooser
        .getExtensionFilters()
        .addAll(
            new FileChooser.ExtensionFilter("Recordings and snapshots", "*.nacre", "*.nacre.gz"),
            new FileChooser.ExtensionFilter("All files", "*"));
    Modal.choose(bench.stage(), chooser::showOpenDialog)
        .ifPresent(file -> bench.browse(file.toPath()));
  }

  private void saveSnapshot() {
    Selection selection = bench.host().selection().orElseThrow();
    FileChooser chooser = new FileChooser();
    chooser.setTitle("Save a Snapshot");
    chooser.getExtensionFilters().add(new FileChooser.ExtensionFilter("Snapshots", "*.nacre"));
    chooser.setInitialFileName(
        stem(selection.session().origin().program().orElse("perl")) + "-snapshot.nacre");
    Modal.choose(bench.stage(), chooser::showSaveDialog)
        .map(File::toPath)
        .ifPresent(
            file -> {
              bench.host().report("Writing " + file.getFileName() + "…");
              bench
                  .host()
                  .act(
                      chosen -> {
                        ProgramFiles.checkWritable(chosen, file, SnapshotWriter.ROLE);
                        return SnapshotWriter.save(chosen.stop(), file);
                      },
                      bench.host()::report);
            });
  }

  private boolean isLive() {
    return bench.host().status().get() instanceof Status.Stopped at
        && at.stop().can(Stop.Capability.QUERY)
        && bench.host().session().get().filter(session -> !session.origin().isFile()).isPresent();
  }

  private static String stem(String program) {
    return program.replaceAll(".*[/\\\\]|\\.\\w+$|^-", "");
  }

  private void save(
      String title, FileChooser.ExtensionFilter kind, BiConsumer<Recording, Path> write) {
    Recording recording = recording().orElseThrow();
    Selection selection = bench.host().selection().orElseThrow();
    FileChooser chooser = new FileChooser();
    chooser.setTitle(title);
    chooser.getExtensionFilters().add(kind);
    chooser.setInitialFileName(
        stem(recording.program()) + kind.getExtensions().get(0).substring(1));
    File file = Modal.choose(bench.stage(), chooser::showSaveDialog).orElse(null);
    if (file != null) {
      bench.host().report("Writing " + file.getName() + "…");
      Background.run(
          Background.executor("recording"),
          () -> {
            ProgramFiles.checkWritable(selection, file.toPath(), "the file");
            write.accept(recording, file.toPath());
            return "Wrote " + file + ".";
          },
          bench.host()::report,
          failure -> bench.announce(FaultLog.explain(failure)));
    }
  }
}
