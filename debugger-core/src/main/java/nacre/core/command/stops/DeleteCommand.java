package nacre.core.command.stops;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;

/** Deletes breakpoints. */
public final class DeleteCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.STOPS, "B", "Delete breakpoints")
        .form("B PLACE", "Delete the breakpoint at a place, written as for `b`.")
        .form("B *", "Delete all breakpoints, log points and catches.");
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
      throw mistake("Deleting a breakpoint requires a line number, or '*' for all");
    }
    List<Breakpoint> doomed;
    if (arguments.equals("*")) {
      context.println("Deleting all breakpoints...");
      doomed = Places.all(context).stream().filter(b -> !Places.isAction(b)).toList();
    } else {
      doomed = Places.at(context, Places.exactly(context, arguments), false);
      if (doomed.isEmpty()) {
        throw mistake("No breakpoint set at " + arguments + ". 'L' lists them.");
      }
    }
    doomed.forEach(breakpoint -> context.session().breakpoints().remove(breakpoint.id()));
  }
}
