package nacre.gui.run;

import java.util.List;
import java.util.stream.Stream;
import javafx.scene.control.Label;
import nacre.core.launch.Launch;
import nacre.core.session.Session;
import nacre.gui.action.Action;
import nacre.gui.action.Actions;
import nacre.gui.pane.Controls;
import nacre.gui.workbench.Workbench;
import org.kordamp.ikonli.codicons.Codicons;

/** The action that sets how the program runs, and the label that shows it. */
public final class RunSetup {
  private RunSetup() {}

  public static void install(Workbench bench) {
    Runnable ask =
        () ->
            bench
                .host()
                .session()
                .get()
                .filter(session -> canBeRun(session.launch()))
                .ifPresent(session -> new RunDialog(bench, session.launch()).show());
    bench
        .actions()
        .add(
            Actions.Heading.RUN,
            new Action(
                    "run-settings",
                    "Run Settings…",
                    "Set the arguments, directory, environment, include paths and perl.",
                    ask)
                .keys("Shortcut+R")
                .toolbar(Codicons.SETTINGS_GEAR)
                .enabledWhen(
                    bench
                        .host()
                        .session()
                        .map(now -> now.filter(open -> canBeRun(open.launch())).isPresent())));
    Label command = Controls.label("", "command-line");
    command.setId("command-line");
    command.setMinWidth(0);
    command
        .textProperty()
        .bind(
            bench
                .host()
                .session()
                .map(
                    now ->
                        now.map(Session::launch)
                            .filter(RunSetup::canBeRun)
                            .map(RunSetup::command)
                            .orElse("")));
    command.setOnMouseClicked(click -> ask.run());
    Controls.explainOnHover(command, command::getText);
    bench.addToTopBar(command);
  }

  /** A recording names its program, but no perl. */
  private static boolean canBeRun(Launch launch) {
    return !launch.startsNothing() && !launch.perl().isEmpty();
  }

  private static String command(Launch launch) {
    return Controls.oneLine(
        ShellWords.join(
            Stream.of(
                    List.of(launch.perl()),
                    launch.switches(),
                    Stream.ofNullable(launch.program()).toList(),
                    launch.arguments())
                .flatMap(List::stream)
                .toList()),
        500);
  }
}
