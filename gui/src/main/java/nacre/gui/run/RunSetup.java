package nacre.gui.run;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.scene.control.Label;
import nacre.core.launch.Launch;
import nacre.core.session.Session;
import nacre.core.value.PerlText;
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
                .flatMap(RunSetup::launch)
                .ifPresent(launch -> new RunDialog(bench, launch).show());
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
                    bench.host().session().map(now -> now.flatMap(RunSetup::launch).isPresent())));
    Label command = Controls.label("", "command-line");
    command.setId("command-line");
    command.setMinWidth(0);
    command
        .textProperty()
        .bind(
            bench
                .host()
                .session()
                .map(now -> now.flatMap(RunSetup::launch).map(RunSetup::command).orElse("")));
    command.setOnMouseClicked(click -> ask.run());
    Controls.explainOnHover(command, command::getText);
    bench.addToTopBar(command);
  }

  private static Optional<Launch> launch(Session session) {
    return session.origin().launch();
  }

  private static String command(Launch launch) {
    return PerlText.oneLine(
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
