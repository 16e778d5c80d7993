package nacre.core.command.control;

import static nacre.core.command.CommandContext.mistake;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;

/** Chooses a process or thread. */
public final class TargetCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.CONTROL, "target", "Choose a target")
        .form(
            "target N",
            "Send commands to another process or thread, and pause it if it is running."
                + " If it cannot be paused, Nacre says so, and it runs on.");
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (!arguments.matches("\\d+")) {
      throw mistake("Give one of the numbers that 'targets' lists.");
    }
    context.selection().switchTo(CommandContext.number(arguments));
  }
}
