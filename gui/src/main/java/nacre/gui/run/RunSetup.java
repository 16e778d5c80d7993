package nacre.gui.run;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.scene.control.Label;
import nacre.core.launch.Launch;
import nacre.core.session.Origin;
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
                .map(Session::origin)
                .ifPresent(
                    origin ->
                        origin
                            .launch()
                            .ifPresent(
                                launch ->
                                    new RunDialog(bench, launch, origin instanceof Origin.Command)
                                        .show()));
    bench
        .actions()
        .add(
            Actions.Heading.FILE,
            new Action(
                    "run-command",
                    "Run a Command…",
                    "Debug the perls that a command starts: prove, make test or a server.",
                    () -> askForCommand(bench))
                .icon(Codicons.TERMINAL));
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
                .map(now -> now.map(Session::origin).map(RunSetup::describe).orElse("")));
    command.setOnMouseClicked(click -> ask.run());
    Controls.explainOnHover(command, command::getText);
    bench.addToTopBar(command);
  }

  private static Optional<Launch> launch(Session session) {
    return session.origin().launch();
  }

  /** It starts from the command that is running, or else from the folder of the program. */
  private static void askForCommand(Workbench bench) {
    Optional<Origin> origin = bench.host().session().get().map(Session::origin);
    Path folder = origin.map(Origin::directory).orElseGet(() -> Path.of("").toAbsolutePath());
    Launch blank =
        new Launch("perl", List.of(), null, List.of(), folder, Map.of(), Launch.Streams.CAPTURED);
    new RunDialog(
            bench,
            origin.filter(Origin.Command.class::isInstance).flatMap(Origin::launch).orElse(blank),
            true)
        .show();
  }

  private static String describe(Origin origin) {
    return origin
        .launch()
        .map(launch -> command(launch, origin instanceof Origin.Command))
        .orElse("");
  }

  private static String command(Launch launch, boolean isCommand) {
    return PerlText.oneLine(
        ShellWords.join(
            Stream.of(
                    isCommand ? List.<String>of() : List.of(launch.perl()),
                    isCommand ? List.<String>of() : launch.switches(),
                    Stream.ofNullable(launch.program()).toList(),
                    launch.arguments())
                .flatMap(List::stream)
                .toList()),
        500);
  }
}
