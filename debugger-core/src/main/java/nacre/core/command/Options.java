package nacre.core.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static nacre.core.command.CommandContext.mistake;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.files.FileProblem;
import nacre.core.files.FilesInUse;
import nacre.core.session.Session;
import nacre.protocol.data.Setting;
import org.jspecify.annotations.Nullable;

/** The values of one command line's options. Any thread may read them. */
public final class Options {
  private static final String COMPACT_WIDTH = "479";
  private static final String TRACE_FILE = "the LineInfo file";

  private final Session session;
  private final Map<Option, String> values = new ConcurrentHashMap<>();
  private final Backtraces backtraces;
  private volatile @Nullable PrintStream lineInfo;

  public Options(Session session) {
    this.session = session;
    backtraces = new Backtraces(session);
  }

  public String text(Option option) {
    if (option.setting != null) {
      int value = session.settings().get(option.setting);
      return Integer.toString(option.type == Option.Type.SWITCH ? Math.min(value, 1) : value);
    }
    return values.getOrDefault(option, option.initial);
  }

  /** The value of an option that takes a number; 0 when it is empty. */
  public int number(Option option) {
    String text = text(option);
    return text.isEmpty() ? 0 : Integer.parseInt(text);
  }

  public boolean isOn(Option option) {
    String text = text(option);
    return !text.isEmpty() && !text.equals("0");
  }

  /** Whether a breakpoint is one that an option has set, and so none of the user's. */
  public boolean owns(Breakpoint breakpoint) {
    return backtraces.owns(breakpoint);
  }

  /** Where traces go: the {@code LineInfo} file, or else the given console. */
  public Console traceConsole(Console usual) {
    PrintStream file = lineInfo;
    return file == null ? usual : (style, text) -> file.print(text);
  }

  public void closeLineInfo() {
    PrintStream file = lineInfo;
    lineInfo = null;
    if (file != null) {
      file.close();
    }
  }

  public void set(CommandContext context, Option option, String value) {
    if (!value.matches(option.type.pattern)
        || (option == Option.WINDOW_SIZE && Integer.parseInt(value) == 0)) {
      throw mistake(
          "Option '" + option.title() + "' takes " + option.type.wanted + ", not '" + value + "'.");
    }
    if (option == Option.LINE_INFO) {
      openLineInfo(context, value);
    }
    if (option.setting != null) {
      int number = value.isEmpty() ? 0 : Integer.parseInt(value);
      int on = option == Option.PRINT_RET ? 2 : 1;
      configure(option.setting, option.type == Option.Type.SWITCH && number > 0 ? on : number);
    } else {
      values.put(
          option, option == Option.COMPACT_DUMP && value.equals("1") ? COMPACT_WIDTH : value);
      follow(option);
    }
  }

  private void follow(Option option) {
    switch (option) {
      case NON_STOP, NO_TTY -> {
        configure(Setting.STOP_AT_ENTRY, isOn(option) ? 0 : 1);
        if (isOn(option)) {
          configure(Setting.STOP_AT_END, 0);
        }
      }
      case VERY_COMPACT -> {
        if (isOn(option) && !isOn(Option.COMPACT_DUMP)) {
          values.put(Option.COMPACT_DUMP, COMPACT_WIDTH);
        }
      }
      case DIE_LEVEL, WARN_LEVEL ->
          backtraces.set(number(Option.DIE_LEVEL), number(Option.WARN_LEVEL));
      default -> {}
    }
  }

  private void configure(Setting setting, int value) {
    session.configure(session.settings().with(setting, value));
  }

  private void openLineInfo(CommandContext context, String name) {
    if (name.startsWith("|")) {
      throw mistake("LineInfo cannot be a pipe: editors follow Nacre through 'nacre dap'.");
    }
    if (name.isEmpty()) {
      closeLineInfo();
      return;
    }
    Path file = context.path(name.replaceFirst("^>>?\\s*", ""));
    if (!name.startsWith(">>") && !FilesInUse.isStandardStream(file)) {
      FilesInUse.checkDuring(context.session(), file, TRACE_FILE);
    }
    try {
      PrintStream opened =
          new PrintStream(FilesInUse.openLog(file, name.startsWith(">>")), true, UTF_8);
      closeLineInfo();
      lineInfo = opened;
      FilesInUse.reserve(file, TRACE_FILE);
    } catch (IOException e) {
      throw mistake("Cannot open '" + name + "' for write: " + FileProblem.of(e));
    }
  }
}
