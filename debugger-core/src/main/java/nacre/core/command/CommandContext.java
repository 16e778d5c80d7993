package nacre.core.command;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import nacre.core.command.Console.Style;
import nacre.core.session.Session;
import nacre.core.value.PerlText;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.message.Inspect.Evaluate;

/** What a command works with. */
public final class CommandContext {
  private final Session session;
  private final Console console;
  private final Host host;

  CommandContext(Session session, Console console, Host host) {
    this.session = session;
    this.console = console;
    this.host = host;
  }

  /** The error to throw when a command was typed wrongly. */
  public static DebugException mistake(String message) {
    return new DebugException(DebugException.Code.INVALID, message);
  }

  public Session session() {
    return session;
  }

  public Console console() {
    return console;
  }

  public Host host() {
    return host;
  }

  /** The frame that the user has chosen. */
  public int frame() {
    return session.selectedFrame();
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
    Evaluation result = session.evaluate(frame(), perl, mode);
    result.warnings().forEach(warning -> note(warning.stripTrailing()));
    if (result.error() != null) {
      throw mistake(result.error().stripTrailing());
    }
    return result;
  }

  /** A file that the user named, taken from the folder that the program was started in. */
  public Path path(String name) {
    try {
      String home = System.getenv("HOME");
      return name.startsWith("~/") && home != null
          ? Path.of(home, name.substring(2))
          : session.launch().directory().resolve(name);
    } catch (InvalidPathException e) {
      throw mistake("'" + name + "' cannot be the name of a file.");
    }
  }
}
