package nacre.gui.source;

import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.workbench.Workbench;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.codicons.Codicons;

/** The actions that lead to a place in the source. */
final class GoActions {
  private final Workbench bench;
  private final SourcePane pane;
  private final Navigation navigation;
  private final GoToDefinition definition;
  private @Nullable FindInFiles search;

  GoActions(Workbench bench, SourcePane pane) {
    this.bench = bench;
    this.pane = pane;
    navigation = new Navigation(bench, pane);
    definition = new GoToDefinition(bench, pane, navigation);
  }

  void install() {
    addJumps();
    addHistory();
    bench
        .actions()
        .add(
            Actions.Heading.GO,
            pane.action("next-tab", "Next Tab", "Show the next source tab.", tab -> pane.turn(1))
                .keys("Shortcut+Page Down"),
            pane.action(
                    "previous-tab",
                    "Previous Tab",
                    "Show the source tab before.",
                    tab -> pane.turn(-1))
                .keys("Shortcut+Page Up"));
    bench
        .actions()
        .add(
            Actions.Heading.EDIT,
            new Action(
                    "find-in-files",
                    "Find in Files…",
                    "Find text in the project's files and the loaded ones.",
                    this::findInFiles)
                .keys("Shortcut+Shift+F")
                .yielding()
                .enabledWhen(bench.hasProgram()));
  }

  private void addJumps() {
    bench
        .actions()
        .add(
            Actions.Heading.GO,
            new Action(
                    "quick-open",
                    "Quick Open…",
                    "Open a file, an installed module, an eval or a sub by name.",
                    navigation::quickOpen)
                .keys("Shortcut+P")
                .toolbar(Codicons.GO_TO_FILE)
                .enabledWhen(bench.hasProgram()),
            pane.action(
                    "go-to-line",
                    "Go to Line…",
                    "Go to a line of this source.",
                    navigation::goToLine)
                .keys("Shortcut+G"),
            pane.action(
                    "definition",
                    "Go to Definition",
                    "Go to the method, attribute, sub or module named at the caret.",
                    definition::from)
                .keys("F12", "Shortcut+B"),
            new Action(
                    "current-statement",
                    "Current Statement",
                    "Go back to where the chosen frame is stopped.",
                    () ->
                        pane.frame().ifPresent(at -> bench.host().showSource(at.file(), at.line())))
                .keys("Shortcut+E")
                .toolbar(Codicons.LOCATION)
                .enabledWhen(bench.hasFrames()));
  }

  private void addHistory() {
    PlaceHistory history = pane.history();
    // On macOS, Option with an arrow moves the caret by a word.
    boolean mac = System.getProperty("os.name").startsWith("Mac");
    Action back =
        new Action(
                "go-back",
                "Back",
                "Return to the place in the source that you left.",
                history::back)
            .keys(mac ? "Shortcut+Open Bracket" : "Alt+Left")
            .icon(Codicons.ARROW_LEFT)
            .enabledWhen(history.canGoBack());
    Action forward =
        new Action("go-forward", "Forward", "Return to the place that Back left.", history::forward)
            .keys(mac ? "Shortcut+Close Bracket" : "Alt+Right")
            .icon(Codicons.ARROW_RIGHT)
            .enabledWhen(history.canGoForward());
    bench.actions().add(Actions.Heading.GO, back, forward);
    bench
        .root()
        .addEventFilter(
            MouseEvent.MOUSE_PRESSED,
            press -> {
              if (press.getButton() == MouseButton.BACK
                  || press.getButton() == MouseButton.FORWARD) {
                press.consume();
                (press.getButton() == MouseButton.BACK ? back : forward).run();
              }
            });
  }

  private void findInFiles() {
    if (search == null) {
      search = new FindInFiles(bench, pane, navigation);
    }
    search.open();
  }
}
