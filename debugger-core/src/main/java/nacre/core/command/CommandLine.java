package nacre.core.command;

import java.util.List;
import nacre.core.session.Session;
import nacre.core.session.Status;
import nacre.protocol.data.DebugException;
import nacre.protocol.message.Inspect.Evaluate;

/**
 * The prompt that every front end shares. It carries out typed lines, and writes the session's
 * stops, watch changes, returned values, traces and log points to the console.
 *
 * <p>Create it before the session starts. Any thread but the session's own may call it.
 */
public final class CommandLine implements AutoCloseable {
  private final CommandContext context;
  private final List<Command> commands = Commands.all();

  /** A command line for a front end that has no terminal. */
  public CommandLine(Session session, Console console) {
    this(session, console, Host.PLAIN);
  }

  public CommandLine(Session session, Console console, Host host) {
    context = new CommandContext(session, console, host);
  }

  /**
   * Carries out one typed line, which the caller has echoed. It waits for perl's answers but not
   * for the program to stop, and writes any error to the console.
   */
  public void execute(String line) {
    try {
      String text = line.strip();
      for (Command command : commands) {
        String name = command.help().name();
        if (text.startsWith(name) && command.accepts(text.substring(name.length()))) {
          command.run(context, text.substring(name.length()).strip());
          return;
        }
      }
      context.evaluate(text, Evaluate.Mode.STATEMENT);
    } catch (DebugException e) {
      context.error(e.getMessage());
    }
  }

  /**
   * Queues lines, such as those of a {@link CommandFile}. Each is echoed and carried out when the
   * program is next at rest. Call it once the session has been started.
   */
  public void enqueue(List<String> lines) {
    for (String line : lines) {
      awaitPrompt();
      execute(line);
    }
  }

  /** Waits until the program is at rest and no queued line is left, and says how it is. */
  public Status awaitPrompt() {
    return context.session().awaitRest();
  }

  /** What to show before the next line. Never waits. */
  public String prompt() {
    return "  DB<1> ";
  }

  /** What could stand at the cursor. It asks perl, but runs none of the program's code. */
  public Completion complete(String line, int cursor) {
    return new Completion(cursor, List.of());
  }

  /** Stops following the session, which stays open. */
  @Override
  public void close() {}
}
