package nacre.core.command.stops;

import static nacre.core.command.CommandContext.mistake;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.session.Watches;

/** Adds a watch. */
public final class WatchCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.STOPS, "w", "Watch an expression")
        .form("w EXPR", "Stop when the value of EXPR changes, and show the old and the new.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.matches("(?s)([\\s$@%].*)?");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (arguments.isEmpty()) {
      throw mistake("Adding a watch-expression requires an expression");
    }
    Watches watches = context.session().watches();
    if (arguments.matches("\\d+")) {
      context.note(
          "A number never changes. The old w command is now v: use 'v "
              + arguments
              + "' to view that line.");
    } else if (watches.all().stream().noneMatch(watch -> watch.perl().equals(arguments))) {
      context.selection().addWatch(arguments);
    }
  }
}
