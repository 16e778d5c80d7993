package nacre.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import nacre.core.command.CommandFile;
import nacre.core.command.LaterLines;
import nacre.core.command.Option;
import nacre.core.commandline.CommandLine;
import nacre.core.value.PerlText;
import org.jspecify.annotations.Nullable;

/** Gets the user's next line: through the editor, from a plain terminal, or from standard input. */
final class CommandReader {
  /** A pipe may never end. */
  private static final int MOST_AHEAD = 1000;

  private final TerminalOutput screen;
  private final CommandLine commandLine;
  private @Nullable LineEditor editor;
  private boolean editorFailed;

  /** What has been read of standard input, and not yet taken. */
  private final List<String> ahead = new ArrayList<>();

  private boolean hasEnded;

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

  /** What follows the line that was read last. */
  LaterLines later() {
    if (screen.device() == null) {
      return new LaterLines(this::following, this::pipedLine);
    }
    return editor == null ? LaterLines.UNKNOWN : new LaterLines(null, editor::pastedLine);
  }

  /** Whoever writes the lines may be waiting for an answer, so only those that have come count. */
  private synchronized String pipedLine() {
    readArrivedWhile(() -> CommandFile.firstOf(ahead).isEmpty());
    return CommandFile.firstOf(ahead);
  }

  /** The lines of standard input that have come and not been taken. */
  synchronized List<String> arrived() {
    readArrivedWhile(() -> ahead.size() < MOST_AHEAD);
    return List.copyOf(ahead);
  }

  private void readArrivedWhile(BooleanSupplier isWanted) {
    try {
      while (isWanted.getAsBoolean() && !hasEnded && System.in.available() > 0) {
        peek(ahead.size());
      }
    } catch (IOException hungUp) {
      hasEnded = true;
    }
  }

  /** Waits for the next line of standard input, and leaves it to be read. */
  boolean nextIsQuit() {
    return Objects.requireNonNullElse(peek(0), "q").stripTrailing().equals("q");
  }

  /**
   * The coming lines of standard input. Each is waited for when it is wanted, and left to be read.
   */
  private Iterator<String> following() {
    return Stream.iterate(0, index -> index + 1)
        .map(this::peek)
        .takeWhile(Objects::nonNull)
        .iterator();
  }

  private synchronized @Nullable String peek(int index) {
    try {
      while (!hasEnded && ahead.size() <= index) {
        String line = plainLine(System.in);
        if (line == null) {
          hasEnded = true;
        } else {
          ahead.add(line);
        }
      }
    } catch (IOException hungUp) {
      hasEnded = true;
    }
    return index < ahead.size() ? ahead.get(index) : null;
  }

  private synchronized @Nullable String take() {
    return peek(0) == null ? null : ahead.remove(0);
  }

  private @Nullable String fromStandardInput(String prompt) {
    screen.screenOnly(prompt);
    String line = take();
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
