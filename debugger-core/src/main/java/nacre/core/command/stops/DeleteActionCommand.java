package nacre.core.command.stops;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;

/** Deletes actions. */
public final class DeleteActionCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.STOPS, "A", "Delete actions")
        .form("A LINE", "Delete the action at LINE or FILE:LINE.")
        .form("A *", "Delete all actions.");
  }

  @Override
  public boolean accepts(String rest) {
    return Command.super.accepts(rest) || rest.equals("*");
  }

  @Override
  public Takes takes() {
    return Takes.PLACE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (arguments.isEmpty()) {
      context.error("Deleting an action requires a line number, or '*' for all");
      context.note("The old A command is now A *.");
      return;
    }
    List<Breakpoint> doomed;
    if (arguments.equals("*")) {
      context.println("Deleting all actions...");
      doomed = Places.all(context).stream().filter(Places::isAction).toList();
    } else {
      doomed = Places.at(context, Places.exactly(context, arguments), true);
      if (doomed.isEmpty()) {
        throw mistake("Line " + arguments + " has no action.");
      }
    }
    doomed.forEach(action -> context.session().breakpoints().remove(action.id()));
  }
}
