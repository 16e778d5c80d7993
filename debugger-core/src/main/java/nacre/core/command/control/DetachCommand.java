package nacre.core.command.control;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;

/** Lets the program go. */
public final class DetachCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.CONTROL, "detach", "Let the program go")
        .form(
            "detach",
            "Take the breakpoints out of every target, and let each run on without the debugger.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.isEmpty();
  }

  @Override
  public void run(CommandContext context, String arguments) {
    context.session().detach();
  }
}
