package nacre.gui;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javafx.stage.Stage;
import nacre.core.command.CommandFile;
import nacre.core.launch.Launch;
import nacre.core.preferences.UserPreferences;
import nacre.core.session.Origin;
import nacre.core.session.Session;
import nacre.core.session.Status;
import nacre.gui.console.ConsoleLog;
import nacre.gui.pane.Background;
import nacre.gui.pane.FirstSize;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.SourceLine;
import nacre.gui.program.PreferenceStore;
import nacre.gui.workbench.Appearance;
import nacre.gui.workbench.Workbench;
import nacre.protocol.data.DebugException;

/** The debugger's window. It is made, and lives, on the UI thread. */
public final class MainWindow {
  private final Workbench bench;
  private final CompletableFuture<Integer> exit = new CompletableFuture<>();
  private int runs;
  private int status;

  /**
   * Builds and shows the window, and starts the request's program.
   *
   * @param settings the folder that settings are kept in
   * @throws DebugException if the request's file of commands or its log cannot be used
   */
  public MainWindow(Stage stage, WindowRequest request, Path settings) {
    List<String> script =
        request.commands() == null ? List.of() : CommandFile.read(request.commands());
    Appearance.styleControls();
    bench = new Workbench(stage, new PreferenceStore(settings), request.settings());
    if (request.log() != null) {
      ConsoleLog.install(bench, request.log());
    }
    Features.install(bench);
    bench.host().onRefresh(this::refresh);
    bench.runner().quits().listen(runner -> bench.leave(stage::close));
    bench.runner().runs().listen(session -> runs++);
    bench
        .runner()
        .failures()
        .listen(
            why ->
                failed(
                    why,
                    (request.launch() != null
                            || request.listening() != null
                            || request.process() != null)
                        && runs <= 1));
    stage.setOnCloseRequest(
        closing -> {
          closing.consume();
          bench.leave(stage::close);
        });
    stage.setOnHidden(hidden -> finish());
    stage.setTitle("Nacre");
    stage.setMinWidth(640);
    stage.setMinHeight(400);
    if (request.launch() != null) {
      bench.runner().open(bench.preferences().recall(request.launch()), script, request.record());
    } else if (request.command() != null) {
      bench.runner().runCommand(request.command(), script, false);
    } else if (request.saved() != null) {
      bench.runner().browse(request.saved(), script);
    } else if (request.listening() != null) {
      bench.runner().listen(request.listening(), script);
    } else if (request.process() != null) {
      bench.runner().attach(request.process(), script);
    }
    FirstSize.show(stage);
    if (request.launch() == null) {
      bench.dock().fill();
    } else {
      DeferredPanes.thenFill(bench);
    }
  }

  public Workbench workbench() {
    return bench;
  }

  /**
   * Completes once the window is closed, perl has gone and the settings are written: with the
   * status to exit with, or with the reason why the program on the command line could not start.
   */
  public CompletableFuture<Integer> exit() {
    return exit;
  }

  private void refresh() {
    PaneHost host = bench.host();
    Status now = host.status().get();

    if (!(now instanceof Status.Idle)) {
      boolean isCommand =
          host.session().get().filter(it -> it.origin() instanceof Origin.Command).isPresent();
      status =
          now instanceof Status.Exited exited && (isCommand || !exited.ran()) ? exited.code() : 0;
    }
    String place =
        host.stop()
            .filter(stop -> host.hasFrames())
            .map(
                stop ->
                    new SourceLine(stop.location().file(), stop.location().line()).brief() + " — ")
            .orElse("");
    String program =
        host.session()
            .get()
            .map(Session::origin)
            .filter(origin -> !(origin instanceof Origin.Attached))
            .map(
                origin ->
                    origin instanceof Origin.Running process
                        ? "process " + process.pid()
                        : origin
                            .program()
                            .or(() -> origin.launch().map(Launch::program))
                            .orElse("-e"))
            .map(name -> new SourceLine(name, 0).baseName() + " — ")
            .orElse("");
    bench.stage().setTitle(place + program + "Nacre");
  }

  private void failed(String why, boolean fatal) {
    if (fatal) {
      bench.stage().setOnHidden(null);
      bench.stage().close();
      exit.completeExceptionally(new DebugException(DebugException.Code.LAUNCH, why));
    } else {
      bench.announce(why);
    }
  }

  private void finish() {
    Stage stage = bench.stage();
    UserPreferences.Layout layout =
        bench
            .dock()
            .layout(
                (int) stage.getScene().getWidth(),
                (int) stage.getScene().getHeight(),
                stage.isMaximized());
    bench.preferences().updateUser(user -> user.withLayout(layout));
    int code = status;
    CompletableFuture<Void> gone = bench.runner().close();
    Background.executor("exit")
        .execute(
            () -> {
              gone.join();
              bench.preferences().flush();
              exit.complete(code);
            });
  }
}
