package nacre.core.command.source;

import static nacre.core.command.CommandContext.mistake;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.Listing;
import nacre.core.command.Option;
import nacre.protocol.data.Referent;
import nacre.protocol.data.SubPlace;
import nacre.protocol.data.Value;

/** Lists source. */
public final class ListCommand implements Command {
  private static final Pattern SPAN = Pattern.compile("(\\d*)\\+(\\d*)");
  private static final Pattern RANGE = Pattern.compile("(\\d+|\\.)(?:\\s*([-,])\\s*(\\d*|\\$))?");
  private static final Pattern FILE_AND_LINES = Pattern.compile("(.*[^:]):(\\d[-+,\\d]*)");

  @Override
  public Help help() {
    return Help.of(Topic.SOURCE, "l", "List lines")
        .form("l", "List the next lines. `:` marks a statement, `b` a breakpoint, `a` an action.")
        .form("l LINE", "List one line.")
        .form("l FIRST-LAST", "List these lines.")
        .form("l FIRST+COUNT", "List FIRST and COUNT more.")
        .form("l FILE:LINES", "List lines of another file.")
        .form("l SUB", "List the start of a sub.")
        .form("l $CODE", "List the start of the sub that a variable holds.");
  }

  @Override
  public boolean accepts(String rest) {
    return Command.super.accepts(rest) || rest.startsWith("$");
  }

  @Override
  public Takes takes() {
    return Takes.PLACE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Listing listing = context.prompt().listing();
    int more = context.options().number(Option.WINDOW_SIZE) - 1;
    Matcher span = SPAN.matcher(arguments.isEmpty() ? "+" : arguments);
    Matcher range = RANGE.matcher(arguments);
    Matcher elsewhere = FILE_AND_LINES.matcher(arguments);
    if (span.matches()) {
      long first = span.group(1).isEmpty() ? listing.next() : CommandContext.number(span.group(1));
      int count = span.group(2).isEmpty() ? 0 : CommandContext.number(span.group(2));
      listing.list(context, first, first + (count == 0 ? more : count));
    } else if (range.matches()) {
      range(context, range);
    } else if (arguments.equals("-")) {
      new EarlierCommand().run(context, "");
    } else if (arguments.startsWith("$")) {
      variable(context, arguments);
    } else if (arguments.matches(Subs.NAME + "(\\[.*\\])?")) {
      String name = Subs.fullName(context, arguments);
      sub(context, Subs.find(context, name).orElseThrow(() -> Subs.notFound(name)));
    } else if (elsewhere.matches()) {
      switchTo(context, context.state().source(elsewhere.group(1)).origin().file());
      run(context, elsewhere.group(2));
    } else {
      throw mistake("Invalid line specification '" + arguments + "'.");
    }
  }

  private static void range(CommandContext context, Matcher range) {
    Listing listing = context.prompt().listing();
    int first;
    if (range.group(1).equals(".")) {
      listing.moveTo(listing.current());
      first = listing.current().line();
    } else {
      first = CommandContext.number(range.group(1));
    }
    String last = Objects.requireNonNullElse(range.group(3), "");
    if (last.equals("$")) {
      listing.list(context, first, Integer.MAX_VALUE);
    } else {
      listing.list(context, first, last.isEmpty() ? first : CommandContext.number(last));
    }
  }

  private void variable(CommandContext context, String perl) {
    Value value = Subs.valueOf(context, perl);
    Referent code = value.target();
    if (code != null && code.type().equals("CODE")) {
      SubPlace place =
          Subs.place(code).orElseThrow(() -> Subs.notFound(String.valueOf(code.label())));
      context.println("Interpreted as: " + perl + " " + place.name());
      sub(context, place);
    } else if (code == null && !value.text().isEmpty() && !value.text().startsWith("$")) {
      context.println("Interpreted as: " + perl + " " + value.text());
      run(context, value.text());
    } else {
      throw mistake(perl + " holds neither a sub nor a line.");
    }
  }

  private static void sub(CommandContext context, SubPlace place) {
    switchTo(context, place.file());
    long last =
        Math.min(place.last(), place.first() + context.options().number(Option.WINDOW_SIZE) - 1L);
    context.prompt().listing().list(context, place.first(), last);
  }

  private static void switchTo(CommandContext context, String file) {
    Listing listing = context.prompt().listing();
    if (!file.equals(listing.file(context))) {
      context.println("Switching to file '" + file + "'.");
      listing.open(file, 1);
    }
  }
}
