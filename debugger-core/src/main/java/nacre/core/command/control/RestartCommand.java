package nacre.core.command.control;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;

/** Starts the program again. */
public final class RestartCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.CONTROL, "R", "Restart")
        .form(
            "R",
            "Start the program again. Breakpoints, actions, watches, options and history stay. Breakpoints follow their lines in files that have changed.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.isEmpty();
  }

  @Override
  public void run(CommandContext context, String arguments) {
    context.prompt().history().startRun();
    context.frontEnd().restarting();
    context.prompt().breakpointLines().follow(context);
    context.selection().start();
  }
}
