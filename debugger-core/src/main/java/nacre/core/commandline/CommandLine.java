package nacre.core.commandline;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import nacre.core.command.CommandContext;
import nacre.core.command.CommandFile;
import nacre.core.command.CommandQueue;
import nacre.core.command.Console;
import nacre.core.command.Console.Style;
import nacre.core.command.FrontEnd;
import nacre.core.command.Hooks;
import nacre.core.command.LaterLines;
import nacre.core.command.LineInput;
import nacre.core.command.Options;
import nacre.core.command.TypedResult;
import nacre.core.selection.Selection;
import nacre.core.selection.SelectionEvent;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.system.UserFolders;
import nacre.protocol.data.StopInfo;
import org.jspecify.annotations.Nullable;

/**
 * The prompt that every front end shares. It carries out typed lines, and writes the session's
 * stops, watch changes, returned values, traces and log points to the console.
 *
 * <p>Create it before the session starts. Any thread but the session's own may call it.
 */
public final class CommandLine implements AutoCloseable {
  private final LineInput input;
  private final CommandContext context;
  private final CommandQueue queue;
  private final Reporter reporter;
  private final Runnable unsubscribe;
  private final List<Runnable> atFirstStop = new ArrayList<>();
  private volatile boolean interrupted;

  /** A command line for a front end that has no terminal. */
  public CommandLine(Selection selection, Console console) {
    this(selection, console, FrontEnd.PLAIN);
  }

  public CommandLine(Selection selection, Console console, FrontEnd frontEnd) {
    input = new LineInput(selection, console, frontEnd, Commands.all());
    context = input.context();
    queue = context.prompt().queue();
    reporter = new Reporter(context);
    unsubscribe = selection.subscribe(this::follow);
  }

  /**
   * Applies the user's start-up file and then {@code PERLDB_OPTS}. Call it before the session
   * starts: commands that need a program wait for its first stop.
   */
  public void readStartup() {
    readStartup(UserFolders.config().resolve("startup"), System.getenv("PERLDB_OPTS"));
  }

  /** Like {@link #readStartup()}, from a file that need not exist and a line of options. */
  public void readStartup(Path file, @Nullable String options) {
    CommandContext quiet =
        context.writingTo(
            (style, text) -> {
              if (style != Style.PLAIN) {
                context.console().write(style, text);
              }
            });
    if (Files.exists(file)) {
      context.guarded(
          () -> {
            Queue<String> left = new ArrayDeque<>(CommandFile.read(file));
            while (!left.isEmpty()) {
              String line = left.remove();
              if (!input.skips(line)) {
                input.gather(line, LaterLines.of(left)).ifPresent(command -> setUp(quiet, command));
              }
            }
          });
    }
    if (options != null && !options.isBlank()) {
      quiet.guarded(() -> quiet.run("o " + options));
    }
  }

  /**
   * Carries out one typed line, which the caller has echoed. It waits for perl's answers but not
   * for the program to stop, and writes any error to the console.
   */
  public void execute(String line) {
    execute(line, LaterLines.UNKNOWN);
  }

  /**
   * The same for a line of a script or a paste, where later lines decide where its command ends.
   */
  public void execute(String line, LaterLines later) {
    interrupted = false;
    queue.runNow(() -> input.accept(line, later));
  }

  /**
   * Queues lines, such as those of a {@link CommandFile}. Each is echoed and carried out when the
   * program is next at rest. Call it once the session has been started.
   */
  public void enqueue(List<String> lines) {
    queue.addLast(input.echoed(lines, this::prompt));
  }

  /** Waits until the program is at rest and no queued line is left, and says how it is. */
  public Status awaitPrompt() {
    return queue.awaitIdle();
  }

  /** Pauses the program or a typed expression, and ends a chain of automatic steps. Never waits. */
  public void interrupt() {
    interrupted = true;
    context.selection().pause();
  }

  /** Takes a line without carrying it out, and gives the command that it completes, if it does. */
  public Optional<String> gather(String line) {
    AtomicReference<String> whole = new AtomicReference<>();
    queue.runNow(() -> input.gather(line, LaterLines.UNKNOWN).ifPresent(whole::set));
    return Optional.ofNullable(whole.get());
  }

  /** Whether the lines so far are only the start of a command. Never waits. */
  public boolean isContinuing() {
    return context.prompt().isContinuing();
  }

  /** Whether a line of a {@link CommandFile} is to be passed over, if it comes next. */
  public boolean skips(String line) {
    return input.skips(line);
  }

  /** Before a restart that no command has asked for: see {@link BreakpointLines#follow}. */
  public void followEdits() {
    context.prompt().breakpointLines().follow(context);
  }

  /** Forgets the lines of a command that was being continued. */
  public void discardUnfinished() {
    queue.runNow(input::discardUnfinished);
  }

  /** What to show before the next line. Never waits. */
  public String prompt() {
    return input.promptText();
  }

  /** What could stand at the cursor. It asks perl, but runs none of the program's code. */
  public Completion complete(String line, int cursor) {
    return new Completer(context).complete(line.substring(0, cursor));
  }

  /** Whether a line is one of Nacre's commands or an alias, and not Perl. */
  public boolean isCommand(String line) {
    return context.prompt().dispatcher().isCommand(context, line.strip());
  }

  /** Tells a listener what each typed expression gave, just before the console is. */
  public void onResult(Consumer<TypedResult> listener) {
    context.prompt().expressions().onResult(listener);
  }

  /** What {@code o} has set. */
  public Options options() {
    return context.options();
  }

  /** Stops following the session, which stays open. */
  @Override
  public void close() {
    unsubscribe.run();
    queue.clear();
    context.options().closeLineInfo();
  }

  private void setUp(CommandContext quiet, String line) {
    if (context.prompt().dispatcher().match(line).filter(m -> m.command().isSetup()).isPresent()) {
      quiet.guarded(() -> quiet.run(line));
    } else {
      synchronized (atFirstStop) {
        atFirstStop.add(() -> context.guarded(() -> context.run(line)));
      }
    }
  }

  /** Whether the cause of an error is written with it, as it is at first, or only on request. */
  public void explainUnasked(boolean explains) {
    reporter.explainUnasked(explains);
  }

  private void follow(SessionEvent event) {
    context.guarded(() -> reporter.report(event));
    if (event instanceof SelectionEvent.StatusChanged changed
        && changed.status() instanceof Status.Stopped stopped) {
      context.prompt().breakpointLines().noteTexts(context);
      queue.addFirst(beforePrompt(stopped.info()));
    }
  }

  private List<Runnable> beforePrompt(StopInfo stop) {
    List<Runnable> work;
    synchronized (atFirstStop) {
      work = new ArrayList<>(atFirstStop);
      atFirstStop.clear();
    }
    Hooks hooks = context.prompt().hooks();
    for (String perl : hooks.get(Hooks.Kind.BEFORE)) {
      work.add(() -> context.runAction(perl));
    }
    List<String> lines = new ArrayList<>(interrupted ? List.of() : hooks.get(Hooks.Kind.COMMANDS));
    interrupted = false;
    lines.addAll(stop.typeahead());
    work.addAll(input.typeahead(lines));
    return work;
  }
}
