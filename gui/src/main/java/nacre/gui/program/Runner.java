package nacre.gui.program;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.application.Platform;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.ReadOnlyIntegerProperty;
import javafx.beans.property.SimpleIntegerProperty;
import nacre.core.command.Console;
import nacre.core.command.FrontEnd;
import nacre.core.commandline.CommandLine;
import nacre.core.launch.Launch;
import nacre.core.launch.ListenConfig;
import nacre.core.recording.Recording;
import nacre.core.recording.RecordingSession;
import nacre.core.recording.Timeline;
import nacre.core.session.Session;
import nacre.core.session.Status;
import nacre.gui.pane.Background;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.Signal;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import org.jspecify.annotations.Nullable;

/** Owns the window's session and its command line: starts, restarts and ends the program. */
public final class Runner {
  /** Something that the debugger has to say in the console. */
  public record Said(Console.Style style, String text) {}

  private final PaneHost host;
  private final Signal<Said> said = new Signal<>();
  private final Signal<Session> runs = new Signal<>();
  private final Signal<Session> preparations = new Signal<>();
  private final Signal<String> failures = new Signal<>();
  private final Signal<Runner> quits = new Signal<>();
  private final IntegerProperty commands = new SimpleIntegerProperty();

  /** Not the lane of other acts: ending a program must not wait behind a command that hangs. */
  private final Executor life = Background.executor("life");

  private final Executor typed = Background.executor("console");
  private volatile boolean typing;
  private Settings settings;
  private @Nullable CommandLine commandLine;

  public Runner(PaneHost host, Settings settings) {
    this.host = host;
    this.settings = settings;
  }

  /** Ends any program, and starts this one. The commands are run from its first stop on. */
  public void open(Launch launch, List<String> script) {
    open(launch, script, null);
  }

  /** The same, with every statement recorded in a file. With none, the recent stops are kept. */
  public void open(Launch launch, List<String> script, @Nullable Path record) {
    int kept = record == null ? RecordingSession.STOPS : RecordingSession.STATEMENTS;
    Launch captured = launch.withStreams(Launch.Streams.CAPTURED);
    begin(with -> RecordingSession.of(captured, with.with(Setting.RECORD, kept), record), script);
  }

  /** Ends any program, and shows a recording. */
  public void browse(Recording recording, List<String> script) {
    begin(with -> RecordingSession.over(recording, with), script);
  }

  /** Ends any program, and waits for those that someone else starts. */
  public void listen(ListenConfig listening, List<String> script) {
    begin(
        with ->
            Session.listening(listening, with.with(Setting.RECORD, 0).with(Setting.MARK_OUTPUT, 0)),
        script);
  }

  private void begin(Function<Settings, Session> make, List<String> script) {
    host.session().get().ifPresent(old -> settings = old.settings());
    Session session = make.apply(settings);
    CommandLine prompt = adopt(session);
    typing = !script.isEmpty();
    live(
        () -> {
          prepare(session);
          prompt.readStartup();
          session.start();
          prompt.enqueue(script);
        });
  }

  /**
   * Ends any program, and shows a session that was made elsewhere. It is closed with the window.
   */
  public CommandLine adopt(Session session) {
    release();
    CommandLine prompt =
        new CommandLine(
            session,
            (style, text) -> {
              if (style != Console.Style.LOCATION
                  || typing
                  || session.settings().isOn(Setting.TRACE)) {
                said.send(new Said(style, text));
              }
            },
            new FrontEnd() {
              @Override
              public boolean showsValues() {
                return true;
              }

              @Override
              public void quit() {
                Platform.runLater(() -> quits.send(Runner.this));
              }

              @Override
              public void restarting() {
                prepare(session);
              }
            });
    commandLine = prompt;
    host.adopt(session);
    return prompt;
  }

  /**
   * Lets the program run, and then says whether it did. Unlike a typed command, this writes no
   * location in the console, where one for each step would bury the answers.
   */
  public void resume(Motion motion, Consumer<Boolean> then) {
    typing = false;
    host.act(
        session -> {
          try {
            session.resume(motion);
            return true;
          } catch (DebugException e) {
            Platform.runLater(() -> host.report(e.getMessage()));
            return false;
          }
        },
        then);
  }

  public void restart() {
    typing = false;
    host.session()
        .get()
        .ifPresent(
            session ->
                live(
                    () -> {
                      prepare(session);
                      session.start();
                    }));
  }

  /** Ends the program, which stays open and can be started again. */
  public void terminate() {
    host.session().get().ifPresent(session -> life.execute(session::terminate));
  }

  /** Stops the running program, or a typed command that is taking too long. */
  public void pause() {
    if (commandLine != null) {
      commandLine.interrupt();
    }
  }

  /** Ends the program and leaves the window with none. The result completes when perl has gone. */
  public CompletableFuture<Void> close() {
    release();
    host.adopt(null);
    return CompletableFuture.runAsync(() -> {}, life);
  }

  /** Shows and carries out a line, after those typed before it. */
  public void execute(String line) {
    CommandLine prompt = commandLine;
    if (prompt != null) {
      typing = true;
      long stop = host.stopCount();
      commands.set(commands.get() + 1);
      Background.run(
          typed,
          () -> {
            said.send(new Said(Console.Style.NOTE, prompt.prompt().stripLeading() + line + "\n"));
            prompt.execute(line);
            return true;
          },
          done -> executed(stop),
          failure -> executed(stop));
    }
  }

  /** Any command that runs Perl may change values, as {@code p $n++} does. */
  private void executed(long atStop) {
    if (host.stop().isPresent() && host.stopCount() == atStop) {
      host.refresh();
    }
    commands.set(commands.get() - 1);
  }

  public Optional<CommandLine> commandLine() {
    return Optional.ofNullable(commandLine);
  }

  /** How many typed lines have not finished. */
  public ReadOnlyIntegerProperty commands() {
    return commands;
  }

  /** What the debugger writes, on any thread. */
  public Signal<Said> said() {
    return said;
  }

  /** Sent off the UI thread before each run, when breakpoints can be added or moved. */
  public Signal<Session> preparations() {
    return preparations;
  }

  /** Sent on the UI thread as each run is about to begin. */
  public Signal<Session> runs() {
    return runs;
  }

  /** Why a program could not be started. */
  public Signal<String> failures() {
    return failures;
  }

  /** The user typed {@code q}. */
  public Signal<Runner> quits() {
    return quits;
  }

  private void prepare(Session session) {
    if (!(session.status() instanceof Status.Idle)) {
      session.terminate();
    }
    if (Timeline.of(session).map(Timeline::hasPresent).orElse(true)) {
      preparations.send(session);
    }
    Platform.runLater(() -> runs.send(session));
  }

  private void release() {
    CommandLine prompt = commandLine;
    commandLine = null;
    host.session().get().ifPresent(session -> life.execute(session::close));
    if (prompt != null) {
      prompt.close();
    }
  }

  private void live(Runnable work) {
    Optional<Session> starting = host.session().get();
    Background.run(
        life,
        Executors.callable(work, true),
        done -> {},
        failure -> {
          if (host.session().get().equals(starting)) {
            failures.send(Background.explain(failure));
          }
        });
  }
}
