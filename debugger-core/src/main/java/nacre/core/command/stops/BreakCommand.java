package nacre.core.command.stops;

import static nacre.core.command.CommandContext.mistake;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.Site;

/** Sets a breakpoint. */
public final class BreakCommand implements Command {
  private static final Pattern FLAG = Pattern.compile("-(once|log|hit(?:\\s+(\\d+))?)(?:\\s+|$)");

  @Override
  public Help help() {
    return Help.of(Topic.STOPS, "b", "Set a breakpoint")
        .form(
            "b [LINE] [CONDITION]",
            "Stop before LINE, or `.` for the current line, when CONDITION is true. A line with no statement means the next that has one.")
        .form("b FILE:LINE [CONDITION]", "The same in another file, loaded or not.")
        .form("b SUB [CONDITION]", "Stop at the first statement of a sub, defined yet or not.")
        .form("b postpone SUB [CONDITION]", "The same as `b SUB`.")
        .form("b $CODE", "Stop in the sub that a variable holds.")
        .form("b load FILE", "Stop when a file or module has been loaded.")
        .form("b compile SUB", "Stop at the first statement after a sub is compiled.")
        .form("b -once PLACE ...", "Delete the breakpoint when it has stopped the program.")
        .form(
            "b -hit N PLACE ...",
            "Stop from the Nth time that the place is reached with its condition true.")
        .form("b -log PLACE EXPR", "Print EXPR there, and do not stop.");
  }

  @Override
  public Takes takes() {
    return Takes.PLACE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Set<String> flags = new HashSet<>();
    int fromHit = 0;
    String text = arguments;
    for (Matcher flag = FLAG.matcher(text); flag.lookingAt(); flag = FLAG.matcher(text)) {
      if (flag.group(1).equals("hit")) {
        throw mistake("-hit needs a number, as in b -hit 3 12");
      }
      flags.add(flag.group(1));
      fromHit = flag.group(2) == null ? fromHit : CommandContext.number(flag.group(2));
      text = text.substring(flag.end());
    }
    String whole = text;
    Places.Parsed place =
        Places.parse(context, whole)
            .orElseGet(
                () -> new Places.Parsed(Places.here(context), whole.isEmpty() ? null : whole));
    BreakpointRule rule =
        BreakpointRule.at(place.site()).startingAtHit(fromHit).onlyOnce(flags.contains("once"));
    if (flags.contains("log") && place.rest() == null) {
      throw mistake("Give the Perl to print, as in b -log 12 \"n is $n\"");
    }
    Places.set(
        context, flags.contains("log") ? rule.logging(place.rest()) : rule.when(place.rest()));
    if (place.site().kind() == Site.Kind.LOAD) {
      context.println("Will stop on load of '" + place.site().name() + "'.");
    }
  }
}
