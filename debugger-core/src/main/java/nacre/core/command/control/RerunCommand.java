package nacre.core.command.control;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;

/** Starts again and repeats what was typed. */
public final class RerunCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.CONTROL, "rerun", "Restart and repeat")
        .form("rerun [N]", "Restart, and repeat this run's commands, or the first N of them.")
        .form("rerun -N", "Restart, and repeat all but the last N.");
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (!arguments.matches("(-?\\d+)?")) {
      throw mistake("rerun takes the number of a command.");
    }
    // What a sourced file held is in the history too, and must not run twice.
    List<String> commands =
        context.prompt().history().ofThisRun().stream()
            .filter(command -> !command.matches("(?s)(rerun|source|save)(\\s.*)?"))
            .toList();
    int given = arguments.isEmpty() ? 0 : CommandContext.number(arguments);
    int count = given > 0 ? given : commands.size() + given;
    if (count < 0 || count > commands.size()) {
      throw mistake("Unable to return to non-existent command: " + arguments);
    }
    new RestartCommand().run(context, "");
    context.runNext("rerun> ", commands.subList(0, count));
  }
}
