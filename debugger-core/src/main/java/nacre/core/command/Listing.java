package nacre.core.command;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import java.util.Objects;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.command.Console.Style;
import nacre.core.value.PerlText;
import nacre.protocol.data.Location;
import nacre.protocol.data.Source;
import org.jspecify.annotations.Nullable;

/** The file that is being read, and the place in it. A stop moves it, from the session's thread. */
public final class Listing {
  private volatile @Nullable String file;
  private volatile @Nullable Location current;
  private volatile int next = 1;
  private volatile int span;
  private volatile String sought = "";

  public void moveTo(Location location) {
    current = location;
    open(location.file(), location.line());
  }

  /** The program has finished, so that no line is the current one. */
  public void leaveProgram() {
    current = null;
  }

  /** The file that line numbers refer to. */
  public String file(CommandContext context) {
    String viewed = file;
    return viewed != null
        ? viewed
        : Objects.requireNonNullElse(context.session().launch().program(), "-e");
  }

  /** The line that is about to run. */
  public Location current() {
    Location location = current;
    if (location == null) {
      throw mistake("The program is not at any line.");
    }
    return location;
  }

  public void open(String other, int line) {
    file = other;
    next = line;
    span = -1;
  }

  /** Remembers a pattern. An empty one stands for the last. */
  public String searchFor(String pattern) {
    if (!pattern.isEmpty()) {
      sought = pattern;
    }
    return sought;
  }

  /** The line that a bare {@code l} starts at. */
  public int next() {
    return next;
  }

  /** The last listing's length, less one. */
  public int span() {
    return span;
  }

  public void list(CommandContext context, long from, long to) {
    Source source = context.state().source(file(context));
    int size = source.lines().size();
    int first = (int) Math.max(1, Math.min(from, size + 1L));
    int last = (int) Math.max(0, Math.min(to, size));
    print(context, source, first, last);
    span = last - first;
    next = Math.max(1, Math.min(Math.max(first, last + 1), size));
  }

  /** Lists lines, and leaves the place where it is. */
  public void print(CommandContext context, Source source, int first, int last) {
    String name = source.origin().file();
    Location here = current;
    List<Breakpoint> breakpoints = context.session().breakpoints().all();
    for (int line = first; line <= last; line++) {
      boolean isCurrent = here != null && here.line() == line && here.file().equals(name);
      String mark = isCurrent ? "==>" : source.isBreakable(line) ? ":" : " ";
      String text =
          line + mark + flags(breakpoints, name, line) + "\t" + source.lines().get(line - 1);
      context
          .console()
          .write(isCurrent ? Style.LOCATION : Style.PLAIN, PerlText.printable(text) + "\n");
    }
  }

  private static String flags(List<Breakpoint> breakpoints, String file, int line) {
    boolean stops = false;
    boolean acts = false;
    for (Breakpoint breakpoint : breakpoints) {
      if (breakpoint.placement().line() == line && file.equals(breakpoint.placement().file())) {
        acts |= breakpoint.rule().action() != null;
        stops |= breakpoint.rule().action() == null;
      }
    }
    return (stops ? "b" : "") + (acts ? "a" : "");
  }
}
