package nacre.core.command.stops;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import nacre.core.breakpoint.Watch;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.session.Watches;

/** Deletes watches. */
public final class DeleteWatchCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.STOPS, "W", "Delete watches")
        .form("W EXPR", "Delete a watch.")
        .form("W *", "Delete all watches.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.matches("(?s)([\\s$@%*].*)?");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (arguments.isEmpty()) {
      throw mistake("Deleting a watch-expression requires an expression, or '*' for all");
    }
    boolean all = arguments.equals("*");
    Watches watches = context.session().watches();
    List<Watch> doomed =
        watches.all().stream().filter(watch -> all || watch.perl().equals(arguments)).toList();
    if (all) {
      context.println("Deleting all watch expressions ...");
    } else if (doomed.isEmpty()) {
      throw mistake(arguments + " is not watched. 'L w' lists the watches.");
    }
    doomed.forEach(watch -> watches.remove(watch.id()));
  }
}
