package nacre.core.command.stops;

import static nacre.core.command.CommandContext.mistake;

import java.util.Optional;
import java.util.regex.Pattern;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.protocol.data.BreakpointRule;

/** Sets Perl to run before a line. */
public final class ActionCommand implements Command {
  private static final Pattern STARTS_WITH_LINE =
      Pattern.compile("(?s)(\\.|([^\\s\"'$]+:)?\\d+)(\\s.*)?");

  @Override
  public Help help() {
    return Help.of(Topic.STOPS, "a", "Set an action")
        .form(
            "a [LINE] PERL",
            "Run PERL each time before LINE or FILE:LINE, or before the current line.");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Places.Parsed place =
        (STARTS_WITH_LINE.matcher(arguments).matches()
                ? Places.parse(context, arguments)
                : Optional.<Places.Parsed>empty())
            .orElseGet(() -> new Places.Parsed(Places.here(context), arguments));
    if (place.rest() == null || place.rest().isEmpty()) {
      throw mistake("Adding an action requires an optional lineno and an expression");
    }
    Places.set(context, BreakpointRule.at(place.site()).running(place.rest()));
  }
}
