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
import nacre.core.live.CommandSession;
import nacre.core.live.LaunchedSession;
import nacre.core.live.ListeningSession;
import nacre.core.live.ProcessSession;
import nacre.core.recording.Recording;
import nacre.core.reload.ReloadReport;
import nacre.core.selection.SavedRun;
import nacre.core.selection.Selection;
import nacre.core.session.Session;
import nacre.core.session.Status;
import nacre.core.system.FaultLog;
import nacre.gui.pane.Background;
import nacre.gui.pane.PaneHost;
import nacre.gui.pane.Signal;
import nacre.gui.pane.SourceLine;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import org.jspecify.annotations.Nullable;

/** Owns the window's session and its command line: starts, restarts and ends the program. */
public final class Runner {
  /** Something that the debugger has to say in the console. */
  public record ConsoleText(Console.Style style, String text) {}

  private final PaneHost host;
  private final Signal<ReloadReport> reloads = new Signal<>();
  private final Signal<ConsoleText> consoleText = new Signal<>();
  private final Signal<Session> runs = new Signal<>();
  private final Signal<Session> preparations = new Signal<>();
  private final Signal<String> failures = new Signal<>();
  private final Signal<Runner> quits = new Signal<>();
  private final Signal<SourceLine> edits = new Signal<>();
  private final IntegerProperty commands = new SimpleIntegerProperty();

  /** Not the thread of other acts: ending a program must not wait behind a command that hangs. */
  private final Executor lifecycle = Background.executor("lifecycle");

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
    begin(launched(launch, record), script, false);
  }

  /** Runs the program again with other settings, as far as its first breakpoint if it has any. */
  public void reopen(Launch launch) {
    begin(launched(launch, null), List.of(), true);
  }

  private static Function<Settings, Session> launched(Launch launch, @Nullable Path record) {
    int kept = record == null ? Recording.STOPS : Recording.STATEMENTS;
    Launch captured = launch.withStreams(Launch.Streams.CAPTURED);
    return with -> LaunchedSession.recorded(captured, with.with(Setting.RECORD, kept), record);
  }

  /** Ends any program, and starts a command whose perls are to be debugged. */
  public void runCommand(Launch command, List<String> script, boolean toBreakpoint) {
    begin(
        with -> new CommandSession(command.withStreams(Launch.Streams.CAPTURED), with),
        script,
        toBreakpoint);
  }

  /** Ends any program, and shows a recording or a snapshot. */
  public void browse(SavedRun saved, List<String> script) {
    begin(saved::session, script, false);
  }

  /** Ends any program, and waits for those that someone else starts. */
  public void listen(ListenConfig listening, List<String> script) {
    begin(
        with ->
            new ListeningSession(
                listening, with.with(Setting.RECORD, 0).with(Setting.MARK_OUTPUT, 0)),
        script,
        false);
  }

  /** Ends any program, and attaches to a perl that is running. */
  public void attach(long pid, List<String> script) {
    begin(with -> new ProcessSession(pid, with), script, false);
  }

  private void begin(Function<Settings, Session> make, List<String> script, boolean toBreakpoint) {
    host.session().get().ifPresent(old -> settings = old.settings());
    Selection selection = new Selection(make.apply(settings));
    CommandLine prompt = adopt(selection);
    typing = !script.isEmpty();
    launch(
        () -> {
          prepare(selection);
          prompt.readStartup();
          start(selection, toBreakpoint);
          prompt.enqueue(script);
        });
  }

  /**
   * Ends any program, and shows a session that was made elsewhere. It is closed with the window.
   */
  public CommandLine adopt(Selection selection) {
    release();
    Session session = selection.session();
    CommandLine prompt =
        new CommandLine(
            selection,
            (style, text) -> {
              if (style != Console.Style.LOCATION
                  || typing
                  || session.settings().isOn(Setting.TRACE)) {
                consoleText.send(new ConsoleText(style, text));
              }
            },
            new FrontEnd() {
              @Override
              public boolean showsValues() {
                return true;
              }

              @Override
              public boolean showsProgress() {
                return true;
              }

              @Override
              public boolean followsEdits() {
                return true;
              }

              @Override
              public boolean edit(Path file, int line, int lineOnDisk) {
                Platform.runLater(() -> edits.send(new SourceLine(file.toString(), line)));
                return true;
              }

              @Override
              public void reloaded(ReloadReport report) {
                Platform.runLater(() -> reloads.send(report));
              }

              @Override
              public void quit() {
                Platform.runLater(() -> quits.send(Runner.this));
              }

              @Override
              public void restarting() {
                prepare(selection);
              }
            });
    commandLine = prompt;
    host.adopt(selection);
    return prompt;
  }

  /**
   * Lets the program run, and then says whether it did. Unlike a typed command, this writes no
   * location in the console, where one for each step would bury the answers.
   */
  public void resume(Motion motion, Consumer<Boolean> then) {
    typing = false;
    host.act(
        selection -> {
          try {
            selection.resume(motion);
            return true;
          } catch (DebugException e) {
            Platform.runLater(() -> host.report(e.getMessage()));
            return false;
          }
        },
        then);
  }

  /** Runs the program again: to its first breakpoint if that is wanted and it has any. */
  public void restart(boolean toBreakpoint) {
    typing = false;
    host.selection()
        .ifPresent(
            selection ->
                launch(
                    () -> {
                      prepare(selection);
                      start(selection, toBreakpoint);
                    }));
  }

  /** Ends the program, which stays open and can be started again. */
  public void terminate() {
    host.selection().ifPresent(selection -> lifecycle.execute(selection::terminate));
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
    return CompletableFuture.runAsync(() -> {}, lifecycle);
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
            consoleText.send(
                new ConsoleText(Console.Style.NOTE, prompt.prompt().stripLeading() + line + "\n"));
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

  public Signal<ReloadReport> reloads() {
    return reloads;
  }

  public Optional<CommandLine> commandLine() {
    return Optional.ofNullable(commandLine);
  }

  /** How many typed lines have not finished. */
  public ReadOnlyIntegerProperty commands() {
    return commands;
  }

  /** What the debugger writes, on any thread. */
  public Signal<ConsoleText> consoleText() {
    return consoleText;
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

  /** The user typed {@code edit}. */
  public Signal<SourceLine> edits() {
    return edits;
  }

  private void prepare(Selection selection) {
    Session session = selection.session();
    if (!(selection.status() instanceof Status.Idle)) {
      selection.terminate();
    }
    if (!session.origin().isFile()) {
      preparations.send(session);
    }
    Platform.runLater(() -> runs.send(session));
  }

  private void start(Selection selection, boolean toBreakpoint) {
    if (toBreakpoint && EntryStop.isNeedless(selection.session())) {
      selection.startPastEntry();
    } else {
      selection.start();
    }
  }

  private void release() {
    CommandLine prompt = commandLine;
    commandLine = null;
    host.selection().ifPresent(selection -> lifecycle.execute(selection::close));
    if (prompt != null) {
      prompt.close();
    }
  }

  private void launch(Runnable work) {
    Optional<Session> starting = host.session().get();
    Background.run(
        lifecycle,
        Executors.callable(work, true),
        done -> {},
        failure -> {
          if (host.session().get().equals(starting)) {
            failures.send(FaultLog.explain(failure));
          }
        });
  }
}
