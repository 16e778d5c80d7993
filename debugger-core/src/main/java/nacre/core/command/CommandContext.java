package nacre.core.command;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import nacre.core.command.Console.Style;
import nacre.core.heap.Heap;
import nacre.core.selection.Selection;
import nacre.core.session.Session;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.state.ProgramState;
import nacre.core.system.FaultLog;
import nacre.core.value.PerlText;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Frame;
import nacre.protocol.data.Location;
import nacre.protocol.data.Motion;
import nacre.protocol.data.StopInfo;
import nacre.protocol.message.Inspect.Evaluate;

/** What a command works with. */
public final class CommandContext {
  private final Selection selection;
  private final Console console;
  private final FrontEnd frontEnd;
  private final PromptState prompt;
  private final LineInput input;

  CommandContext(
      Selection selection,
      Console console,
      FrontEnd frontEnd,
      PromptState prompt,
      LineInput input) {
    this.selection = selection;
    this.console = console;
    this.frontEnd = frontEnd;
    this.prompt = prompt;
    this.input = input;
  }

  /** The error to throw when a command was typed wrongly. */
  public static DebugException mistake(String message) {
    return new DebugException(DebugException.Code.INVALID, message);
  }

  /** A number that the user typed, which is known to be digits. */
  public static int number(String digits) {
    try {
      return Integer.parseInt(digits);
    } catch (NumberFormatException e) {
      throw mistake("The number " + digits + " is too large.");
    }
  }

  public Session session() {
    return selection.session();
  }

  public Selection selection() {
    return selection;
  }

  /** The stop on show. It fails, and says why, if there is none. */
  public Stop stop() {
    return selection.stop();
  }

  public Heap heap() {
    return Heap.of(stop());
  }

  public ProgramState state() {
    return selection.state();
  }

  public Console console() {
    return console;
  }

  public FrontEnd frontEnd() {
    return frontEnd;
  }

  public PromptState prompt() {
    return prompt;
  }

  public Options options() {
    return prompt.options();
  }

  /** The same context, writing elsewhere. */
  public CommandContext writingTo(Console other) {
    return new CommandContext(selection, other, frontEnd, prompt, input);
  }

  /** The frame that the user has chosen. */
  public int frame() {
    return selection.frame();
  }

  /** The statement that the chosen frame is at; none unless the program is stopped inside. */
  public Optional<Location> location() {
    if (!(selection.status() instanceof Status.Stopped) || hasFinished()) {
      return Optional.empty();
    }
    return state().stack(frame(), 1).frames().stream().findFirst().map(Frame::location);
  }

  /** The package that names without one belong to. */
  public String packageName() {
    return location().map(Location::packageName).orElse("main");
  }

  /** Whether the program has run to its end, although perl may still be there. */
  public boolean hasFinished() {
    Status status = selection.status();
    return status instanceof Status.Exited
        || (status instanceof Status.Stopped stopped
            && stopped.info().reason() == StopInfo.Reason.END);
  }

  /** Writes a line, with control characters escaped. */
  public void println(String line) {
    console.write(Style.PLAIN, PerlText.printable(line) + "\n");
  }

  /** Writes a line that is a remark of the debugger's, and not the answer itself. */
  public void note(String line) {
    console.write(Style.NOTE, PerlText.printable(line) + "\n");
  }

  /** Writes a line about something that went wrong. */
  public void error(String line) {
    console.write(Style.ERROR, PerlText.printable(line) + "\n");
  }

  /** Runs Perl in the chosen frame and shows its warnings. If it dies, so does the command. */
  public Evaluation evaluate(String perl, Evaluate.Mode mode) {
    return checked(stop().evaluate(frame(), perl, mode));
  }

  /** Runs Perl that the user typed, and hands on the result once there is one. */
  public void evaluate(String perl, Evaluate.Mode mode, Consumer<Evaluation> then) {
    prompt.expressions().run(this, perl, mode, then);
  }

  /** Hands on the value of typed Perl that was read without being run, as a result like any. */
  public void deliver(String perl, Evaluation result, Consumer<Evaluation> then) {
    prompt.expressions().deliver(this, perl, result, then);
  }

  /** Lets the program run, after the actions that {@code >} has set. */
  public void resume(Motion motion) {
    requireUnfinished();
    if (motion.expression() == null) {
      prompt.hooks().get(Hooks.Kind.AFTER).forEach(this::runAction);
    }
    selection.resume(motion);
  }

  /** Fails when there is nothing left to run. */
  public void requireUnfinished() {
    if (hasFinished()) {
      throw mistake("Use 'q' to quit or 'R' to restart.  'h q' for details.");
    }
  }

  /** Fails when the program has left its last frame. */
  public void requireFrames() {
    if (hasFinished()) {
      throw mistake("The program has finished, so it has no frames.");
    }
  }

  /** Carries out another command now, without adding it to the history. */
  public void run(String line) {
    prompt.dispatcher().run(this, line.strip());
  }

  /** Puts lines before all that are waiting. Each is shown after the prefix when its turn comes. */
  public void runNext(String prefix, List<String> lines) {
    prompt.queue().addFirst(input.echoed(lines, () -> prefix));
  }

  /** A file that the user named, taken from the folder that the program was started in. */
  public Path path(String name) {
    try {
      String home = System.getenv("HOME");
      return name.startsWith("~/") && home != null
          ? Path.of(home, name.substring(2))
          : session().origin().directory().resolve(name);
    } catch (InvalidPathException e) {
      throw mistake("'" + name + "' cannot be the name of a file.");
    }
  }

  Evaluation checked(Evaluation result) {
    result.warnings().forEach(warning -> note(warning.stripTrailing()));
    if (result.error() != null) {
      throw mistake(result.error().stripTrailing());
    }
    return result;
  }

  public void runAction(String perl) {
    guarded(() -> evaluate(perl, Evaluate.Mode.STATEMENT));
  }

  /** Runs something whose failure is to be shown, and is not to end the debugging. */
  public void guarded(Runnable work) {
    try {
      work.run();
    } catch (StackOverflowError | OutOfMemoryError e) {
      error("That is too large or too deeply nested for Nacre. Ask for a part of it.");
    } catch (RuntimeException | Error e) {
      error(FaultLog.explain(e));
    }
  }
}
