package nacre.gui.workbench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javafx.application.Platform;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.geometry.Rectangle2D;
import javafx.scene.Node;
import javafx.scene.Scene;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Screen;
import javafx.stage.Stage;
import nacre.core.launch.Launch;
import nacre.core.preferences.UserPreferences;
import nacre.core.selection.SavedRun;
import nacre.core.system.FaultLog;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.dock.Area;
import nacre.gui.dock.Dock;
import nacre.gui.file.Project;
import nacre.gui.pane.Background;
import nacre.gui.pane.Banner;
import nacre.gui.pane.KeyedMenu;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.Signal;
import nacre.gui.program.PreferenceStore;
import nacre.gui.program.Runner;
import nacre.protocol.data.Settings;

/**
 * What a feature of the window is given to install itself with. It adds its actions to {@link
 * #actions} and its panes through {@link #addPane}, and reads the program through {@link #host}.
 */
public final class Workbench {
  private final Stage stage;
  private final PaneHost host = new PaneHost();
  private final Actions actions = new Actions();
  private final PreferenceStore preferences;
  private final Runner runner;
  private final Dock dock;
  private final Appearance appearance;
  private final StatusBar statusBar;
  private final Banner notice = new Banner("notice");
  private final HBox bar = new HBox();
  private final VBox top = new VBox();
  private final VBox bottom = new VBox();
  private final BorderPane root = new BorderPane();
  private final List<Action> paneActions = new ArrayList<>();
  private final BooleanProperty hasProgram = new SimpleBooleanProperty();
  private final BooleanProperty hasFrames = new SimpleBooleanProperty();
  private final Signal<Workbench> reloadRequests = new Signal<>();
  private Consumer<Runnable> beforeRun = Runnable::run;
  private Consumer<Runnable> beforeLeaving = Runnable::run;

  /** Fills a stage with a window that has no panes or actions yet. */
  public Workbench(Stage stage, PreferenceStore preferences, Settings settings) {
    this.stage = stage;
    this.preferences = preferences;
    UserPreferences user = preferences.user();
    runner = new Runner(host, settings);
    dock = new Dock(user.layout());
    statusBar = new StatusBar(host, runner);
    bar.getChildren().addAll(actions.menuBar(), actions.toolbar());
    bar.getStyleClass().add("top-bar");
    actions.toolbar().setMinWidth(Region.USE_PREF_SIZE);
    // Zoomed far in, the toolbar is cut short; it must not push the panes out of the window.
    top.setMinWidth(0);
    bottom.setMinWidth(0);
    top.getChildren().addAll(bar, notice);
    bottom.getChildren().add(statusBar);
    root.getStyleClass().add("nacre");
    root.setTop(top);
    root.setBottom(bottom);
    Rectangle2D screen = Screen.getPrimary().getVisualBounds();
    Scene scene =
        new Scene(
            root,
            fit(user.layout().width(), 1280, screen.getWidth()),
            fit(user.layout().height(), 720, screen.getHeight()));
    stage.setScene(scene);
    stage.setMaximized(user.layout().maximized());
    actions.listenTo(scene);
    host.drawIn(scene);
    appearance = new Appearance(scene, preferences, user);
    hasProgram.bind(host.session().map(Optional::isPresent));
    host.onRefresh(() -> hasFrames.set(host.hasFrames()));
    preferences.problems().listen(this::announce);
  }

  public Stage stage() {
    return stage;
  }

  /** The scene's root, whose centre is the dock while a program is open. */
  public BorderPane root() {
    return root;
  }

  public PaneHost host() {
    return host;
  }

  public Actions actions() {
    return actions;
  }

  public PreferenceStore preferences() {
    return preferences;
  }

  public Runner runner() {
    return runner;
  }

  public Dock dock() {
    return dock;
  }

  public Appearance appearance() {
    return appearance;
  }

  public StatusBar statusBar() {
    return statusBar;
  }

  public ReadOnlyBooleanProperty hasProgram() {
    return hasProgram;
  }

  /** Whether the program is stopped inside. It stays true through a quick step. */
  public ReadOnlyBooleanProperty hasFrames() {
    return hasFrames;
  }

  /** Adds a pane, with an item in the View menu and a key that shows it and gives it the focus. */
  public void addPane(String id, String title, Area area, String key, Region content) {
    addPane(id, title, area, key, () -> content);
  }

  /** The same for a pane that can be made late, as it has no actions and misses no events. */
  public void addPane(String id, String title, Area area, String key, Supplier<Region> maker) {
    dock.add(id, title, area, maker);
    paneActions.add(
        new Action("show-" + id, title, "Show this pane and go to it.", () -> dock.focus(id))
            .keys(key)
            .enabledWhen(hasProgram));
  }

  /** Adds something after the toolbar's buttons. */
  public void addToTopBar(Node item) {
    bar.getChildren().add(item);
  }

  /** Adds a strip across the window, above the status bar. */
  public void addStrip(Node strip) {
    bottom.getChildren().add(0, strip);
  }

  /** Tells the user something that must not be missed. It stays until it is dismissed. */
  public void announce(String sentence) {
    String earlier = notice.sentence();
    notice
        .say(earlier.contains(sentence) ? earlier : (earlier + "\n" + sentence).strip())
        .offer("Dismiss", notice::clear);
  }

  /** Starts the program again once edits have been saved, and runs to any first breakpoint. */
  public void restart() {
    beforeRun.accept(() -> runner.restart(true));
  }

  /** The same, but it stops before the first statement whatever breakpoints are set. */
  public void restartAtEntry() {
    beforeRun.accept(() -> runner.restart(false));
  }

  /** Applies the changed files to the running program once edits have been saved. */
  public void reload() {
    beforeRun.accept(() -> reloadRequests.send(this));
  }

  public Signal<Workbench> reloadRequests() {
    return reloadRequests;
  }

  /** Does something that ends the work on this program, unless the user keeps unsaved edits. */
  public void leave(Runnable then) {
    beforeLeaving.accept(then);
  }

  /** Sets what must happen before a restart and before leaving. Each is given what comes next. */
  public void guard(Consumer<Runnable> restarting, Consumer<Runnable> leaving) {
    beforeRun = restarting;
    beforeLeaving = leaving;
  }

  /** Debugs a file, with the settings that were kept for it. */
  public void open(Path program) {
    Path file = program.toAbsolutePath().normalize();
    Path folder = Project.rootOf(file);
    Launch launch =
        new Launch(
            "perl",
            List.of(),
            folder.relativize(file).toString(),
            List.of(),
            folder,
            Map.of(),
            Launch.Streams.CAPTURED);
    leave(() -> runner.open(preferences.recall(launch), List.of()));
  }

  /** Shows a recording or a snapshot. */
  public void browse(Path file) {
    Background.run(
        Background.executor("recording"),
        () -> SavedRun.read(file, warning -> Platform.runLater(() -> announce(warning))),
        saved -> leave(() -> runner.browse(saved, List.of())),
        failure -> announce(FaultLog.explain(failure)));
  }

  /** The actions that show the panes added so far. */
  public List<Action> paneActions() {
    return List.copyOf(paneActions);
  }

  /** What each pane that can be seen can do, by its title. */
  public Map<String, List<KeyedMenu.Item>> actionsOfPanes() {
    Map<String, List<KeyedMenu.Item>> all = new LinkedHashMap<>();
    if (hasProgram.get()) {
      dock.inFront().forEach((title, pane) -> all.put(title, KeyedMenu.within(pane)));
    }
    all.values().removeIf(List::isEmpty);
    return all;
  }

  private static double fit(int kept, double least, double screen) {
    return Math.min(
        screen, kept >= 300 ? kept : Math.max(least, Math.min(screen * 0.85, least * 1.4)));
  }
}
