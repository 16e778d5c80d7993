package nacre.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static nacre.core.command.CommandContext.mistake;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;
import nacre.core.command.Console;
import nacre.core.command.Console.Style;
import nacre.core.command.Option;
import nacre.core.command.Options;
import nacre.core.files.FileProblem;
import org.jspecify.annotations.Nullable;

/**
 * Where the debugger's own output goes: the terminal and the log, or standard error when there is
 * neither.
 */
final class TerminalOutput implements Console, AutoCloseable {
  private static final String RESET = "\033[0m";

  private final OutputStream standardError = new FileOutputStream(FileDescriptor.err);
  private @Nullable OutputStream log;
  private volatile @Nullable TerminalDevice device;
  private volatile @Nullable Options options;
  private volatile @Nullable Consumer<String> abovePrompt;

  TerminalOutput(@Nullable TerminalDevice device, @Nullable OutputStream log) {
    this.device = device;
    this.log = log;
  }

  @Nullable TerminalDevice device() {
    return device;
  }

  /** Obeys the options about colour and about which terminal to use. */
  void follow(Options chosen) {
    options = chosen;
    String name = chosen.text(Option.TTY);
    if (!name.equals(TerminalDevice.CONTROLLING)) {
      device =
          TerminalDevice.open(name)
              .orElseThrow(
                  () ->
                      mistake(
                          "The TTY option names "
                              + name
                              + ", which is not a terminal that can be opened."));
    }
  }

  /** While a line is being edited, text has to go through the editor. */
  void divert(@Nullable Consumer<String> editor) {
    abovePrompt = editor;
  }

  boolean hasColour() {
    Options chosen = options;
    TerminalDevice terminal = device;
    return terminal != null
        && terminal.isCapable()
        && System.getenv().getOrDefault("NO_COLOR", "").isEmpty()
        && (chosen == null || !chosen.text(Option.ORNAMENTS).matches("0?|,+"));
  }

  @Override
  public void write(Style style, String text) {
    logOnly(text);
    String shown = hasColour() ? coloured(style, text) : text;
    Consumer<String> editor = abovePrompt;
    if (editor != null) {
      editor.accept(shown);
    } else {
      screenOnly(shown);
    }
  }

  synchronized void screenOnly(String text) {
    TerminalDevice terminal = device;
    if (terminal != null || log == null) {
      send(terminal == null ? standardError : terminal.output(), text);
    }
  }

  synchronized void logOnly(String text) {
    if (log != null && !send(log, text)) {
      log = null;
      screenOnly("nacre: the log can no longer be written.\n");
    }
  }

  @Override
  public synchronized void close() {
    try {
      if (log != null) {
        log.close();
      }
    } catch (IOException e) {
      send(standardError, "nacre: the log may be incomplete: " + FileProblem.of(e) + ".\n");
    }
  }

  /** Returns false when the stream has failed, as it does once a terminal is closed. */
  private static boolean send(OutputStream stream, String text) {
    try {
      stream.write(text.getBytes(UTF_8));
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  private static String coloured(Style style, String text) {
    String start =
        switch (style) {
          case PLAIN -> "";
          case LOCATION -> "\033[36m";
          case NOTE -> "\033[33m";
          case ERROR -> "\033[31m";
        };
    int end = text.length() - (text.endsWith("\n") ? 1 : 0);
    return start.isEmpty() ? text : start + text.substring(0, end) + RESET + text.substring(end);
  }
}
