package nacre.core.command.source;

import static nacre.core.command.CommandContext.mistake;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.Listing;
import nacre.core.command.Option;

/** Lists the lines around one. */
public final class ViewCommand implements Command {
  private static final int LINES_BEFORE = 3;

  @Override
  public Help help() {
    return Help.of(Topic.SOURCE, "v", "View around a line")
        .form("v [LINE]", "List the lines around LINE, or around the current one.");
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (!arguments.matches("\\d*")) {
      throw mistake("v takes a line number. To list a sub, use l.");
    }
    Listing listing = context.prompt().listing();
    long first =
        (arguments.isEmpty() ? listing.next() : CommandContext.number(arguments))
            - (long) LINES_BEFORE;
    listing.list(context, first, first + context.options().number(Option.WINDOW_SIZE) - 1);
  }
}
