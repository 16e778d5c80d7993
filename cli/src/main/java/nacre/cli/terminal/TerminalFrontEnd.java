package nacre.cli.terminal;

import static nacre.core.command.CommandContext.mistake;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import nacre.core.command.CommandFile;
import nacre.core.command.Console.Style;
import nacre.core.command.FrontEnd;
import nacre.core.command.LaterLines;
import nacre.core.commandline.CommandLine;
import nacre.core.explain.compile.CompileFailure;
import nacre.core.files.FileProblem;
import nacre.core.files.FilesInUse;
import nacre.core.launch.Launch;
import nacre.core.selection.Selection;
import nacre.core.session.Origin;
import nacre.core.session.Session;
import nacre.core.session.Status;
import nacre.core.value.PerlText;
import nacre.protocol.data.Setting;
import nacre.protocol.data.Settings;
import org.jspecify.annotations.Nullable;

/** Debugging in the terminal: reads commands until the user quits. */
public final class TerminalFrontEnd implements FrontEnd, AutoCloseable {
  /** The agent's switches in the terminal, unless the command line says otherwise. */
  public static final Settings DEFAULT_SETTINGS =
      Settings.DEFAULT.with(Setting.STOP_AT_END, true).with(Setting.SURVIVE_INTERRUPT, true);

  private final @Nullable List<String> script;
  private final TerminalOutput output;
  private volatile boolean quit;
  private volatile boolean lent;
  private volatile @Nullable ConnectionWaiter waiter;
  private boolean started;
  private @Nullable Status announced;

  /**
   * @param commands a file to take commands from, in place of the user
   * @param log a file for the debugger's output
   */
  public TerminalFrontEnd(@Nullable Path commands, @Nullable Path log) {
    script = commands == null ? null : CommandFile.read(commands);
    output =
        new TerminalOutput(
            TerminalDevice.open(TerminalDevice.CONTROLLING).orElse(null),
            log == null ? null : openLog(log));
  }

  /** The program keeps Nacre's standard input, unless the commands have to come from there. */
  public Launch.Streams programStreams() {
    return script == null && output.device() == null
        ? Launch.Streams.INHERITED_OUTPUT
        : Launch.Streams.INHERITED;
  }

  /** Starts the session, and closes it at the end. Returns the program's exit status. */
  public int run(Session session) {
    try (Selection selection = new Selection(session);
        CommandLine commandLine = new CommandLine(selection, output, this)) {
      commandLine.readStartup();
      output.follow(commandLine.options());
      if (session.origin() instanceof Origin.Attached) {
        waiter =
            new ConnectionWaiter(
                selection, output, script == null && output.device() != null, this::quit);
      }
      selection.start();
      Interrupts.onEach(() -> interrupt(commandLine));
      waiter().ifPresent(wait -> session.attachInstructions().ifPresent(wait::begin));
      if (script != null) {
        runScript(selection, commandLine, script);
      } else {
        readCommands(selection, commandLine);
      }
      selection.terminate();
      return selection.awaitRest() instanceof Status.Exited exited
          ? exited.code()
          : waiter().map(ConnectionWaiter::status).orElse(0);
    }
  }

  /** A script may compare the output with perl's, so it has to ask. */
  @Override
  public boolean explainsCompileErrors() {
    return script == null && output.device() != null;
  }

  @Override
  public void quit() {
    quit = true;
  }

  @Override
  public OptionalInt runOnTerminal(ProcessBuilder program, @Nullable String input)
      throws IOException {
    TerminalDevice device = output.device();
    if (device == null || (script != null && input != null)) {
      return OptionalInt.empty();
    }
    lent = true;
    try {
      int status = device.run(program, input);
      output.logOnly(Objects.requireNonNullElse(input, ""));
      return OptionalInt.of(status);
    } finally {
      lent = false;
    }
  }

  @Override
  public void close() {
    output.close();
  }

  private Optional<ConnectionWaiter> waiter() {
    return Optional.ofNullable(waiter);
  }

  private void interrupt(CommandLine commandLine) {
    if (!lent) {
      // The terminal has echoed ^C, and left the cursor after it.
      output.screenOnly(output.device() == null ? "" : "\n");
      if (!waiter().map(ConnectionWaiter::interrupt).orElse(false)) {
        commandLine.interrupt();
      }
    }
  }

  private void runScript(Selection selection, CommandLine commandLine, List<String> lines) {
    Queue<String> left = new ConcurrentLinkedQueue<>(lines);
    waiter()
        .ifPresent(
            wait ->
                wait.leaveWhen(
                    () ->
                        left.stream()
                            .filter(line -> !CommandFile.isEmpty(line))
                            .findFirst()
                            .orElse("q")
                            .stripTrailing()
                            .equals("q")));
    while (atPrompt(selection, commandLine) && !left.isEmpty()) {
      String line = left.remove();
      if (!commandLine.skips(line)) {
        output.write(
            Style.PLAIN, commandLine.prompt() + PerlText.printable(line.stripTrailing()) + "\n");
        commandLine.execute(line, LaterLines.of(left));
      }
    }
    explainIfAsked(selection, commandLine, () -> lines);
  }

  private void readCommands(Selection selection, CommandLine commandLine) {
    CommandReader reader = new CommandReader(output, commandLine);
    waiter().ifPresent(wait -> wait.leaveWhen(reader::nextIsQuit));
    while (atPrompt(selection, commandLine)) {
      String line = reader.readLine();
      if (line == null) {
        return;
      }
      commandLine.execute(line, reader.later());
    }
    if (output.device() == null) {
      explainIfAsked(selection, commandLine, reader::arrived);
    }
  }

  /** A program that does not compile has no prompt, and of its commands only this one can run. */
  private void explainIfAsked(
      Selection selection, CommandLine commandLine, Supplier<List<String>> lines) {
    if (!started
        && CompileFailure.of(selection).isPresent()
        && lines.get().stream().anyMatch(line -> line.strip().matches("explain( +run)?"))) {
      commandLine.execute("explain", LaterLines.UNKNOWN);
    }
  }

  /** Waits for the program to come to rest, and says whether another command is wanted. */
  private boolean atPrompt(Selection selection, CommandLine commandLine) {
    Status status = commandLine.awaitPrompt();
    if (quit) {
      return false;
    }
    if (!(status instanceof Status.Exited exited)) {
      started = true;
      announced = null;
      return true;
    }
    // After a failed restart the breakpoints are worth keeping, while the user mends the program.
    if (!selection.session().settings().isOn(Setting.STOP_AT_END) || !(started || exited.ran())) {
      return false;
    }
    if (!status.equals(announced)) {
      announced = status;
      output.write(
          Style.NOTE,
          "Debugged program terminated with status "
              + exited.code()
              + ".  Use q to quit or R to restart.\n");
    }
    return true;
  }

  private static OutputStream openLog(Path log) {
    try {
      return FilesInUse.openLog(log, false);
    } catch (IOException e) {
      throw mistake("Cannot write the log " + log + ": " + FileProblem.of(e) + ".");
    }
  }
}
