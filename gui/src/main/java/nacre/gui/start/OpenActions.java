package nacre.gui.start;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import javafx.application.Platform;
import javafx.scene.input.DragEvent;
import javafx.scene.input.TransferMode;
import javafx.stage.FileChooser;
import javafx.stage.WindowEvent;
import nacre.core.session.Session;
import nacre.core.snapshot.Snapshot;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.pane.Modal;
import nacre.gui.pane.Picker;
import nacre.gui.program.PreferenceStore;
import nacre.gui.workbench.Workbench;
import org.kordamp.ikonli.codicons.Codicons;

/** The ways to open a program: the start screen, the File menu, and dropping a file. */
public final class OpenActions {
  private final Workbench bench;

  private OpenActions(Workbench bench) {
    this.bench = bench;
  }

  public static void install(Workbench bench) {
    OpenActions opening = new OpenActions(bench);
    bench
        .actions()
        .add(
            Actions.Heading.FILE,
            new Action("open", "Open Program…", "Choose a Perl program to debug.", opening::choose)
                .keys("Shortcut+O")
                .icon(Codicons.FOLDER_OPENED),
            new Action(
                    "open-recent",
                    "Open Recent…",
                    "Debug a program that was open before.",
                    opening::chooseRecent)
                .keys("Shortcut+Shift+O")
                .icon(Codicons.HISTORY),
            new Action(
                    "close-program",
                    "Close Program",
                    "End the program, and go back to the start screen.",
                    () -> bench.leave(opening::close))
                .enabledWhen(bench.hasProgram()));
    bench.root().setOnDragOver(opening::dragged);
    bench.root().setOnDragDropped(opening::dropped);
    bench.host().session().addListener((property, before, now) -> now.ifPresent(opening::opened));
    bench.stage().addEventHandler(WindowEvent.WINDOW_SHOWING, event -> opening.showStartIfIdle());
  }

  private void opened(Session session) {
    bench.root().setCenter(bench.dock());
    PreferenceStore.programOf(session.origin())
        .ifPresent(path -> bench.preferences().updateUser(user -> user.afterOpening(path)));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing here depends on perl having gone.
  private void close() {
    bench.runner().close();
    bench.preferences().flush();
    showStartIfIdle();
  }

  private void showStartIfIdle() {
    if (bench.host().session().get().isEmpty()) {
      StartScreen screen = new StartScreen(bench);
      bench.root().setCenter(screen);
      Platform.runLater(screen::requestFocus);
    }
  }

  private void choose() {
    FileChooser chooser = new FileChooser();
    chooser.setTitle("Open a Perl Program");
    chooser.setInitialDirectory(
        bench
            .host()
            .session()
            .get()
            .map(session -> session.origin().directory())
            .filter(Files::isDirectory)
            .orElse(Path.of(""))
            .toAbsolutePath()
            .toFile());
    chooser
        .getExtensionFilters()
        .addAll(
            new FileChooser.ExtensionFilter("All files", "*"),
            new FileChooser.ExtensionFilter("Perl programs", "*.pl", "*.t", "*.cgi", "*.psgi"));
    Modal.choose(bench.stage(), chooser::showOpenDialog).map(File::toPath).ifPresent(bench::open);
  }

  private void chooseRecent() {
    new Picker(bench.root(), "Open Recent", "Name of a program")
        .offer(
            StartScreen.recent(bench).stream()
                .map(
                    path ->
                        new Picker.Choice(
                            Codicons.FILE,
                            path.getFileName().toString(),
                            String.valueOf(path.getParent()),
                            () -> bench.open(path)))
                .toList());
  }

  private void dragged(DragEvent drag) {
    if (drag.getDragboard().hasFiles()) {
      drag.acceptTransferModes(TransferMode.COPY, TransferMode.LINK);
    }
  }

  private void dropped(DragEvent drop) {
    Optional<File> file = drop.getDragboard().getFiles().stream().filter(File::isFile).findFirst();
    drop.setDropCompleted(file.isPresent());
    file.ifPresentOrElse(
        found -> Platform.runLater(() -> openDropped(found.toPath())),
        () -> bench.host().report("Drop a Perl program's file, not a folder."));
  }

  private void openDropped(Path file) {
    if (file.toString().matches("(?s).*\\.nacre(\\.gz)?") || Snapshot.looksLikeOne(file)) {
      bench.browse(file);
    } else {
      bench.open(file);
    }
  }
}
