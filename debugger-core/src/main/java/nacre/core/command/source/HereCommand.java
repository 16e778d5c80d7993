package nacre.core.command.source;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.Listing;

/** Goes back to the current line. */
public final class HereCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.SOURCE, ".", "Show the current line")
        .form(".", "Show the current line, and list from there.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.isEmpty();
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Listing listing = context.prompt().listing();
    listing.moveTo(listing.current());
    Position.show(context, listing.current());
  }
}
