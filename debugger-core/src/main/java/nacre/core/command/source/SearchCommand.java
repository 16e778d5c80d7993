package nacre.core.command.source;

import java.util.List;
import java.util.regex.Pattern;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.Listing;

/** Finds a line of the listed file. */
public final class SearchCommand implements Command {
  private final String sign;
  private final int direction;

  public SearchCommand(boolean forwards) {
    sign = forwards ? "/" : "?";
    direction = forwards ? 1 : -1;
  }

  @Override
  public Help help() {
    String way = direction > 0 ? "forwards" : "backwards";
    return Help.of(Topic.SOURCE, sign, "Search " + way)
        .form(
            sign + "PATTERN" + sign,
            "Search " + way + ", ignoring case. With no pattern, search again.");
  }

  @Override
  public boolean accepts(String rest) {
    return true;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Listing listing = context.prompt().listing();
    String text = listing.searchFor(arguments.replaceFirst("(?<!\\\\)\\" + sign + "$", ""));
    Pattern pattern = PerlPattern.compile(text, Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
    String file = listing.file(context);
    List<String> lines = context.state().source(file).lines();
    for (int step = 1; step <= lines.size(); step++) {
      int index = Math.floorMod(listing.next() - 1 + step * direction, lines.size());
      if (pattern.matcher(lines.get(index)).find()) {
        listing.open(file, index + 1);
        context.println(index + 1 + ":\t" + lines.get(index));
        return;
      }
    }
    context.println(sign + text + sign + ": not found");
  }
}
