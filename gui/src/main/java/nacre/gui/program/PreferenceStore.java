package nacre.gui.program;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import javafx.application.Platform;
import nacre.core.launch.Distribution;
import nacre.core.launch.Launch;
import nacre.core.preferences.Preferences;
import nacre.core.preferences.ProgramProfile;
import nacre.core.preferences.RunSettings;
import nacre.core.preferences.UserPreferences;
import nacre.core.session.Origin;
import nacre.gui.file.TextFile;
import nacre.gui.pane.Background;
import nacre.gui.pane.Signal;

/** The window's way to the stored settings: it reads them at once, and writes in the background. */
public final class PreferenceStore {
  private final Signal<String> problems = new Signal<>();
  private final Executor executor = Background.executor("settings");
  private final Preferences preferences;
  private final Path folder;

  public PreferenceStore(Path folder) {
    this.folder = folder;
    preferences = new Preferences(folder, text -> Platform.runLater(() -> problems.send(text)));
  }

  /** The real path of a session's program; none for {@code -e} or a file that is not there. */
  public static Optional<Path> programOf(Origin origin) {
    return origin.program().flatMap(name -> TextFile.locate(origin.directory(), name));
  }

  /** Sentences about files that could not be used. */
  public Signal<String> problems() {
    return problems;
  }

  public Path folder() {
    return folder;
  }

  public UserPreferences user() {
    return preferences.user();
  }

  public void updateUser(UnaryOperator<UserPreferences> change) {
    executor.execute(() -> preferences.updateUser(change));
  }

  public ProgramProfile profile(Origin origin) {
    flush();
    // What someone else starts may well be a test.
    return ownerOf(origin)
        .map(preferences::profile)
        .orElse(
            origin instanceof Origin.Attached
                ? ProgramProfile.DEFAULT_FOR_TESTS
                : ProgramProfile.DEFAULT);
  }

  /** Changes a program's profile. The change is worked out off the UI thread. */
  public void updateProfile(Origin origin, UnaryOperator<ProgramProfile> change) {
    executor.execute(
        () -> ownerOf(origin).ifPresent(path -> preferences.updateProfile(path, change)));
  }

  /** The launch, with what was kept for its program filled in. */
  public Launch recall(Launch asked) {
    RunSettings kept = profile(new Origin.Launched(asked)).run();
    Launch launch = kept == null ? asked : kept.applyTo(asked);
    return programOf(new Origin.Launched(launch))
        .map(path -> Distribution.withLibrary(launch, path))
        .orElse(launch);
  }

  /** Waits until all changes so far are on disk. */
  public void flush() {
    CompletableFuture.runAsync(() -> {}, executor).join();
  }

  /** The commands that are run in one folder share their breakpoints and watches. */
  private static Optional<Path> ownerOf(Origin origin) {
    return origin instanceof Origin.Command
        ? Optional.of(origin.directory().toAbsolutePath().normalize())
        : programOf(origin);
  }
}
