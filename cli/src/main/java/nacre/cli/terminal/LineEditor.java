package nacre.cli.terminal;

import java.io.IOError;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import nacre.core.command.CommandFile;
import nacre.core.command.Console.Style;
import nacre.core.command.Option;
import nacre.core.commandline.CommandLine;
import nacre.core.files.FileProblem;
import nacre.core.system.UserFolders;
import org.jline.keymap.KeyMap;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.Reference;
import org.jline.reader.UserInterruptException;
import org.jline.reader.Widget;
import org.jline.terminal.Terminal;
import org.jline.utils.Signals;
import org.jspecify.annotations.Nullable;

/** Line editing, history and completion, by JLine. */
final class LineEditor {
  private final UnixTerminal device;
  private final TerminalOutput screen;
  private final CommandLine commandLine;
  private final SharedTerminal terminal;
  private final LineReader reader;
  private final HistoryFile history;

  LineEditor(UnixTerminal device, TerminalOutput screen, CommandLine commandLine)
      throws IOException {
    this.device = device;
    this.screen = screen;
    this.commandLine = commandLine;
    terminal = new SharedTerminal(device);
    Completions completions = new Completions(commandLine);
    int kept = commandLine.options().number(Option.HIST_SIZE);
    reader =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .appName("nacre")
            .parser(completions)
            .completer(completions)
            .completionMatcher(completions.matcher())
            .variable(LineReader.HISTORY_SIZE, Math.max(kept, 1))
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .option(LineReader.Option.AUTO_REMOVE_SLASH, false)
            .option(LineReader.Option.AUTO_PARAM_SLASH, false)
            .option(LineReader.Option.HISTORY_IGNORE_SPACE, false)
            .option(LineReader.Option.BRACKETED_PASTE, false)
            .option(LineReader.Option.INSERT_TAB, false)
            .build();
    String chosen = commandLine.options().text(Option.HIST_FILE);
    history =
        new HistoryFile(
            chosen.isEmpty() ? UserFolders.config().resolve("history") : Path.of(chosen),
            kept,
            screen);
    history.load().forEach(reader.getHistory()::add);
    bind('C', "nacre-discard", LineEditor::discard);
    Widget complete =
        Objects.requireNonNull(reader.getWidgets().get(LineReader.EXPAND_OR_COMPLETE));
    reader.getWidgets().put(LineReader.EXPAND_OR_COMPLETE, () -> typesTab() || complete.apply());
    bind('Z', "nacre-suspend", this::suspend);
    Signals.register("WINCH", this::resized);
    Runtime.getRuntime().addShutdownHook(new Thread(terminal::giveBack));
  }

  /** None on Ctrl-D, or when the terminal has gone. */
  @Nullable String readLine() {
    terminal.take();
    screen.divert(reader::printAbove);
    try {
      String line = edit();
      history.append(line);
      return line;
    } catch (EndOfFileException | IOError end) {
      return null;
    } finally {
      screen.divert(null);
      terminal.giveBack();
    }
  }

  /** Empty if no more has been pasted. */
  String pastedLine() {
    try {
      for (int count = 1; ; count++) {
        List<String> lines = terminal.waitingLines(count);
        String first = CommandFile.firstOf(lines);
        if (!first.isEmpty() || lines.size() < count) {
          return first;
        }
      }
    } catch (IOException hungUp) {
      return "";
    }
  }

  private String edit() {
    while (true) {
      try {
        String prompt = commandLine.prompt();
        return reader.readLine(screen.hasColour() ? "\033[1m" + prompt + "\033[0m" : prompt);
      } catch (UserInterruptException discarded) {
        commandLine.discardUnfinished();
      }
    }
  }

  private void bind(char letter, String name, Widget widget) {
    reader.getWidgets().put(name, widget);
    for (String map : List.of(LineReader.EMACS, LineReader.VIINS, LineReader.VICMD)) {
      Objects.requireNonNull(reader.getKeyMaps().get(map))
          .bind(new Reference(name), KeyMap.ctrl(letter));
    }
  }

  /** In the later lines of a command, a tab that indents or was pasted is text. */
  private boolean typesTab() {
    if (commandLine.isContinuing() && (reader.getBuffer().toString().isBlank() || isPasting())) {
      reader.getBuffer().write('\t');
      return true;
    }
    return false;
  }

  private boolean isPasting() {
    try {
      return terminal.hasKeys();
    } catch (IOException hungUp) {
      return false;
    }
  }

  private static boolean discard() {
    throw new UserInterruptException("");
  }

  /** Ctrl-Z, which the terminal does not act on while keys are read one by one. */
  private boolean suspend() {
    terminal.giveBack();
    try {
      device.run(new ProcessBuilder("sh", "-c", "kill -s TSTP 0"), "");
    } catch (IOException e) {
      screen.write(Style.ERROR, "Cannot suspend: " + FileProblem.of(e) + "\n");
    }
    terminal.take();
    reader.callWidget(LineReader.REDRAW_LINE);
    return true;
  }

  private void resized() {
    if (reader.isReading()) {
      terminal.measure();
      terminal.raise(Terminal.Signal.WINCH);
    }
  }
}
