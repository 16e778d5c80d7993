package nacre.core.command.source;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.Listing;
import nacre.core.command.Option;

/** Lists the lines before the last listing. */
public final class EarlierCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.SOURCE, "-", "List earlier lines")
        .form("-", "List the lines before the last ones listed.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.isEmpty();
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Listing listing = context.prompt().listing();
    int window = context.options().number(Option.WINDOW_SIZE);
    long first = Math.max(1, listing.next() - (listing.span() + 1L + window));
    listing.list(context, first, first + window - 1);
  }
}
