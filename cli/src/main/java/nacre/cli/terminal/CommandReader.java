package nacre.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.Objects;
import nacre.core.command.Option;
import nacre.core.commandline.CommandLine;
import nacre.core.value.PerlText;
import org.jspecify.annotations.Nullable;

/** Gets the user's next line: through the editor, from a plain terminal, or from standard input. */
final class CommandReader {
  private final TerminalOutput screen;
  private final CommandLine commandLine;
  private @Nullable LineEditor editor;
  private boolean editorFailed;
  private @Nullable String peeked;
  private boolean hasPeeked;

  CommandReader(TerminalOutput screen, CommandLine commandLine) {
    this.screen = screen;
    this.commandLine = commandLine;
  }

  /** None at the end of the input. */
  @Nullable String readLine() {
    TerminalDevice device = screen.device();
    String prompt = commandLine.prompt();
    try {
      String line = device == null ? fromStandardInput(prompt) : fromTerminal(device, prompt);
      screen.logOnly(prompt + Objects.requireNonNullElse(line, "").stripTrailing() + "\n");
      if (line == null && device != null && commandLine.isContinuing()) {
        commandLine.discardUnfinished();
        return readLine();
      }
      return line;
    } catch (InterruptedIOException discarded) {
      commandLine.discardUnfinished();
      return readLine();
    } catch (IOException hungUp) {
      return null;
    }
  }

  /** Waits for the next line of standard input, and leaves it to be read. */
  boolean nextIsQuit() {
    try {
      return Objects.requireNonNullElse(peek(), "q").stripTrailing().equals("q");
    } catch (IOException hungUp) {
      return true;
    }
  }

  private synchronized @Nullable String peek() throws IOException {
    if (!hasPeeked) {
      peeked = plainLine(System.in);
      hasPeeked = true;
    }
    return peeked;
  }

  private @Nullable String fromStandardInput(String prompt) throws IOException {
    screen.screenOnly(prompt);
    String line = peek();
    synchronized (this) {
      hasPeeked = false;
    }
    screen.screenOnly(
        PerlText.printable(Objects.requireNonNullElse(line, "").stripTrailing()) + "\n");
    return line;
  }

  private @Nullable String fromTerminal(TerminalDevice device, String prompt) throws IOException {
    if (device instanceof UnixTerminal terminal
        && terminal.isCapable()
        && commandLine.options().isOn(Option.READ_LINE)
        && !editorFailed) {
      if (editor == null && terminal.stty("-g").isPresent()) {
        editor = new LineEditor(terminal, screen, commandLine);
      }
      if (editor != null) {
        return editor.readLine();
      }
      editorFailed = true;
    }
    screen.screenOnly(prompt);
    String line = plainLine(device.input());
    screen.screenOnly(line == null ? "\n" : "");
    return line;
  }

  /** Reads no further than the line's end, since what follows may be for the program. */
  private static @Nullable String plainLine(InputStream in) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    int next = in.read();
    for (; next >= 0 && next != '\n'; next = in.read()) {
      line.write(next);
    }
    return next < 0 && line.size() == 0
        ? null
        : line.toString(UTF_8).replace("\uFEFF", "").replaceFirst("\r\\z", "");
  }
}
