package nacre.core.command.source;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import nacre.core.command.CommandContext;
import nacre.core.command.Console;
import nacre.core.command.Console.Style;
import nacre.core.command.Option;
import nacre.core.value.PerlText;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Location;
import nacre.protocol.data.Source;
import nacre.protocol.data.SourceFile;

/** The lines that say where the program is. */
public final class Position {
  /** After a longer prefix than this, the source goes on a line of its own. */
  private static final int LONGEST_PREFIX = 30;

  private static final Pattern ENDS_STATEMENT = Pattern.compile("\\s*([;}#].*)?", Pattern.DOTALL);

  private Position() {}

  /** Shows a stop, or a frame that was chosen. */
  public static void show(CommandContext context, Location location) {
    Optional<Source> source = source(context, location);
    int around = context.options().number(Option.SOURCE_LINES);
    if (around > 0 && source.isPresent()) {
      write(context.console(), prefix(location) + location.line() + "):\n");
      int last = (int) Math.min(source.get().lines().size(), (long) location.line() + around);
      context
          .prompt()
          .listing()
          .print(context, source.get(), Math.max(1, location.line() - around), last);
    } else {
      write(context.console(), text(location, statement(source, location.line(), "")));
    }
  }

  /** Shows a statement that runs without stopping. */
  public static void trace(CommandContext context, Location location, String text) {
    List<String> lines =
        statement(source(context, location), location.line(), text.stripTrailing());
    write(context.options().traceConsole(context.console()), text(location, lines));
  }

  private static Optional<Source> source(CommandContext context, Location location) {
    try {
      return Optional.of(context.state().source(location.file()));
    } catch (DebugException unknown) {
      return Optional.empty();
    }
  }

  /** The line, and those after it that seem to belong to the same statement. */
  private static List<String> statement(Optional<Source> known, int line, String otherwise) {
    if (known.isEmpty() || line < 1 || line > known.get().lines().size()) {
      return List.of(otherwise);
    }
    List<String> lines = known.get().lines();
    int last = line;
    while (last < lines.size()
        && !known.get().isBreakable(last + 1)
        && !ENDS_STATEMENT.matcher(lines.get(last)).matches()) {
      last++;
    }
    return lines.subList(line - 1, last);
  }

  private static String text(Location location, List<String> lines) {
    String prefix = prefix(location);
    boolean apart = prefix.length() > LONGEST_PREFIX;
    StringBuilder out = new StringBuilder(apart ? prefix + location.line() + "):\n" : "");
    for (int i = 0; i < lines.size(); i++) {
      out.append(apart ? "" : prefix).append(location.line() + i);
      out.append(apart ? ":\t" : "):\t").append(lines.get(i)).append('\n');
    }
    return out.toString();
  }

  private static String prefix(Location location) {
    String sub = location.sub();
    if (location.code() != 0) {
      sub = location.packageName() + "::CODE(0x" + Long.toHexString(location.code()) + ")";
    } else if (sub != null && SourceFile.isSuperseded(location.file())) {
      sub = sub.replaceFirst("(?s)__ANON__\\[.*", "__ANON__");
    }
    return (sub == null ? location.packageName() + "::" : sub) + "(" + location.file() + ":";
  }

  private static void write(Console console, String text) {
    console.write(Style.LOCATION, PerlText.printable(text));
  }
}
