package nacre.core.command;

import nacre.protocol.data.Setting;
import org.jspecify.annotations.Nullable;

/** The settings that {@code o} shows and changes. */
public enum Option {
  AUTO_TRACE(
      "AutoTrace", Type.SWITCH, Setting.TRACE, "Print each statement as it runs, as `t` does."),
  FRAME(
      "frame",
      Type.BITS,
      Setting.TRACE_CALLS,
      "Print calls. Add up: 1 entries, 2 exits too, 4 arguments and caller, 8 addresses of references, 16 returned values."),
  LINE_INFO("LineInfo", Type.TEXT, "", "A file that traced statements and calls go to."),
  MAX_TRACE_LEN(
      "maxTraceLen", Type.NUMBER, "400", "Where `T` and `frame` cut a list of arguments."),
  PRINT_RET(
      "PrintRet",
      Type.SWITCH,
      Setting.RETURN_VALUES,
      "`r` prints the returned value, unless the sub runs thousands of statements that might return. Set it to 1 to wait for the value even then, which slows those down, or to 0 for none."),
  CALL_RESULTS(
      "callResults",
      Type.LEVEL,
      Setting.CALL_RESULTS,
      "1 keeps what the calls of a stepped statement return, for `returned`, the window and editors. 2 also prints it after each step."),
  INHIBIT_EXIT(
      "inhibit_exit",
      Type.SWITCH,
      Setting.STOP_AT_END,
      "Keep the prompt when the program has finished."),
  NON_STOP(
      "NonStop",
      Type.SWITCH,
      "0",
      "Stop neither at the first statement nor at the end. It applies from the next start."),
  NO_TTY("noTTY", Type.SWITCH, "0", "The same as `NonStop`."),
  STOP_AT_COMPILE(
      "stopAtCompile",
      Type.SWITCH,
      Setting.STOP_AT_COMPILE,
      "Stop before `use` and `BEGIN` run. It applies from the next start."),
  JUST_MY_CODE(
      "justMyCode",
      Type.SWITCH,
      Setting.JUST_MY_CODE,
      "Steps from your own code pass through library code, and `T` folds its frames. Off in the terminal, on in the window."),
  ASYNC_STACKS(
      "asyncStacks",
      Type.SWITCH,
      Setting.ASYNC_STACKS,
      "In a callback or an async sub, `T` goes on with the calls that scheduled it. It knows those made while it is on. Off in the terminal, on in the window."),
  CHECKPOINTS(
      "checkpoints",
      Type.NUMBER,
      Setting.CHECKPOINTS,
      "How many stops `rewind` can reach, up to 100. With 0, no copies of the program are kept, and `retry` is off too. 0 in the terminal, 20 in the window."),
  DIE_LEVEL(
      "dieLevel",
      Type.LEVEL,
      "0",
      "1 prints a backtrace for an uncaught exception, 2 for every exception. The exception is not altered."),
  WARN_LEVEL("warnLevel", Type.LEVEL, "0", "1 prints a backtrace for each warning."),
  SIGNAL_LEVEL(
      "signalLevel",
      Type.LEVEL,
      Setting.SURVIVE_INTERRUPT,
      "1 makes Ctrl-C pause the program; 0 leaves the signal to the program. It applies from the next start."),
  WINDOW_SIZE("windowSize", Type.NUMBER, "10", "How many lines `l`, `v` and `-` list."),
  SOURCE_LINES("sourceLines", Type.NUMBER, "0", "How many lines to list on each side of a stop."),
  ARRAY_DEPTH(
      "arrayDepth", Type.LIMIT, "", "Dump only this many elements of each array; empty for all."),
  HASH_DEPTH("hashDepth", Type.LIMIT, "", "Dump only this many keys of each hash; empty for all."),
  DUMP_DEPTH("dumpDepth", Type.LIMIT, "", "Dump only this many levels; empty or negative for all."),
  DUMP_LIMIT(
      "dumpLimit",
      Type.NUMBER,
      "50000",
      "The most values in one dump, and characters in one string; 0 for no limit."),
  COMPACT_DUMP(
      "compactDump",
      Type.BITS,
      "0",
      "Put an array or hash with no references on one line, if it fits this width. 1 means 479."),
  VERY_COMPACT(
      "veryCompact", Type.SWITCH, "0", "Like `compactDump`, and leave out the address too."),
  GLOB_PRINT("globPrint", Type.SWITCH, "0", "Dump the variables of a glob."),
  DUMP_REUSED(
      "DumpReused",
      Type.SWITCH,
      "0",
      "Dump shared data each time it is met. A cycle is still cut."),
  QUOTE("quote", Type.TEXT, "auto", "The quote for strings in a dump: `'`, `\"` or `auto`."),
  HIGH_BIT("HighBit", Type.SWITCH, "0", "Dump characters 128 to 255 in octal."),
  UNDEF_PRINT(
      "undefPrint", Type.SWITCH, "1", "Dump an undefined value as `undef`, and not as `''`."),
  BARE_STRINGIFY(
      "bareStringify", Type.SWITCH, "1", "0 makes a dump run an object's overloaded `\"\"`."),
  PAGER(
      "pager",
      Type.TEXT,
      "",
      "The shell command that `|` writes to. At first `$PAGER`, or else `less` or `more`."),
  RECALL_COMMAND("recallCommand", Type.SIGN, "!", "The character that recalls a command."),
  SHELL_BANG("ShellBang", Type.SIGN, "!", "The character that, doubled, runs a shell command."),
  HIST_FILE(
      "HistFile",
      Type.TEXT,
      "",
      "Where the terminal keeps its history, if not in the configuration folder. Read at the start."),
  HIST_SIZE(
      "HistSize",
      Type.NUMBER,
      "1000",
      "How many lines of history the terminal keeps. Read at the start."),
  ORNAMENTS("ornaments", Type.TEXT, "1", "0 turns the terminal's colours off."),
  READ_LINE("ReadLine", Type.SWITCH, "1", "0 turns the terminal's line editing off."),
  TTY("TTY", Type.TEXT, "/dev/tty", "The terminal that the debugger talks to. Read at the start.");

  /** The values that an option takes. */
  public enum Type {
    SWITCH("[0-9]{0,9}", "0 or 1"),
    /** A number that is 1 when none is given. */
    BITS("[0-9]{0,9}", "a number"),
    LEVEL("[0-9]{1,9}", "a number"),
    NUMBER("[0-9]{1,9}", "a number"),
    LIMIT("(-?[0-9]{1,9})?", "a number, or '' for all"),
    SIGN("[^\\w\\s]", "one punctuation character"),
    TEXT("(?s).*", "text");

    final String pattern;
    final String wanted;

    Type(String pattern, String wanted) {
      this.pattern = pattern;
      this.wanted = wanted;
    }
  }

  public final Type type;
  final String initial;

  /** The agent's switch that holds the value, so that all front ends agree on it. */
  final @Nullable Setting setting;

  private final String title;
  private final String text;

  Option(String title, Type type, String initial, String text) {
    this(title, type, initial, null, text);
  }

  Option(String title, Type type, Setting setting, String text) {
    this(title, type, "0", setting, text);
  }

  Option(String title, Type type, String initial, @Nullable Setting setting, String text) {
    this.title = title;
    this.type = type;
    this.initial = initial;
    this.setting = setting;
    this.text = text;
  }

  /** Its name as the user types it. */
  public String title() {
    return title;
  }

  /** What it does. */
  public String text() {
    return text;
  }
}
