package nacre.core.command.control;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;

/** Ends the program. */
public final class QuitCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.CONTROL, "q", "Quit")
        .form(
            "q",
            "End the program. The terminal exits with its status, as it does on Ctrl-D."
                + " A program that someone else started runs on.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.isEmpty();
  }

  @Override
  public void run(CommandContext context, String arguments) {
    context.prompt().queue().clear();
    context.session().terminate();
    context.frontEnd().quit();
  }
}
