package nacre.gui.attach;

import java.util.List;
import java.util.concurrent.Executor;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.control.Button;
import nacre.core.presentation.TargetText;
import nacre.core.session.Origin;
import nacre.core.session.Session;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.core.system.FaultLog;
import nacre.core.value.PerlText;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.pane.Background;
import nacre.gui.pane.Controls;
import nacre.gui.pane.Picker;
import nacre.gui.workbench.Workbench;
import org.kordamp.ikonli.codicons.Codicons;
import org.kordamp.ikonli.javafx.FontIcon;

/** Shows which process or thread the window is on, when there is a choice, and switches. */
public final class TargetMenu {
  private final Workbench bench;
  private final Button button = new Button("", new FontIcon(Codicons.SERVER_PROCESS));
  private final Executor reader = Background.executor("targets");
  private final BooleanProperty anyLinked = new SimpleBooleanProperty();

  private TargetMenu(Workbench bench) {
    this.bench = bench;
    button.setId("targets");
    button.getStyleClass().add("targets");
    button.setMnemonicParsing(false);
    button.setFocusTraversable(false);
    Controls.explainOnHover(button, () -> "Switch to another process or thread.");
    button.managedProperty().bind(button.visibleProperty());
    button.setOnAction(event -> choose());
  }

  public static void install(Workbench bench) {
    TargetMenu menu = new TargetMenu(bench);
    bench
        .actions()
        .add(
            Actions.Heading.RUN,
            new Action(
                    "switch-target",
                    "Switch Process or Thread…",
                    "List the processes and threads, and show another.",
                    menu::choose)
                .keys("Shortcut+Shift+T")
                .icon(Codicons.SERVER_PROCESS)
                .enabledWhen(menu.anyLinked),
            new Action(
                    "detach",
                    "Detach",
                    "Take the breakpoints out, and let the program run on without the debugger.",
                    () -> bench.host().act(selection -> selection.session().detach()))
                .icon(Codicons.DEBUG_DISCONNECT)
                .enabledWhen(menu.anyLinked));
    bench.addToTopBar(menu.button);
    bench.host().onRefresh(menu::refresh);
    bench
        .host()
        .events()
        .listen(
            event -> {
              if (event instanceof SessionEvent.TargetsChanged) {
                menu.refresh();
              } else if (event instanceof SessionEvent.PauseWithdrawn pause) {
                bench.host().report(TargetText.notPaused(pause));
              }
            });
    menu.refresh();
  }

  private List<Target> targets() {
    return bench.host().session().get().map(Session::targets).orElse(List.of());
  }

  private boolean isSelected(Target target) {
    return bench.host().selection().filter(now -> now.isSelected(target)).isPresent();
  }

  private void refresh() {
    List<Target> targets = targets();
    boolean comeAndGo =
        bench
            .host()
            .session()
            .get()
            .filter(
                now ->
                    now.attachInstructions().isPresent() || now.origin() instanceof Origin.Command)
            .isPresent();
    long alsoStopped =
        targets.stream()
            .filter(each -> !isSelected(each) && each.status() instanceof Status.Stopped)
            .count();
    anyLinked.set(targets.stream().anyMatch(each -> !(each.status() instanceof Status.Exited)));
    button.setVisible(targets.size() > (comeAndGo ? 0 : 1));
    String others =
        (targets.size() > 1 ? " — one of " + targets.size() : "")
            + (alsoStopped > 0 ? ", " + alsoStopped + " more stopped" : "");
    targets.stream()
        .filter(this::isSelected)
        .forEach(selected -> button.setText(PerlText.oneLine(name(selected), 60) + others));
  }

  private void choose() {
    List<Target> targets = targets();
    Background.run(
        reader,
        () -> TargetText.activities(targets),
        activities ->
            new Picker(
                    bench.root(),
                    "Processes and Threads",
                    "Program, process id, \"stopped\" or \"blocked\"")
                .offer(
                    targets.stream()
                        .map(target -> choice(target, String.valueOf(activities.get(target))))
                        .toList()),
        failure -> bench.host().report(FaultLog.explain(failure)));
  }

  private Picker.Choice choice(Target target, String activity) {
    Status status = target.status();
    return new Picker.Choice(
        status instanceof Status.Stopped
            ? Codicons.DEBUG_PAUSE
            : status instanceof Status.Running ? Codicons.PLAY : Codicons.DEBUG_STOP,
        name(target),
        activity + (isSelected(target) ? ", and is on show" : ""),
        () -> bench.host().act(selection -> selection.switchTo(target.id())));
  }

  private static String name(Target target) {
    return TargetText.fileName(target) + ", " + TargetText.process(target);
  }
}
