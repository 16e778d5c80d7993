package nacre.core.command.control;

import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.presentation.TargetText;
import nacre.core.session.Target;

/** Lists the processes and threads. */
public final class TargetsCommand implements Command {

  @Override
  public Help help() {
    return Help.of(Topic.CONTROL, "targets", "List processes, threads")
        .form(
            "targets",
            "List the processes and threads, and where each is stopped or blocked."
                + " `*` marks the one that commands go to.");
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    List<Target> targets = context.session().targets();
    if (targets.isEmpty()) {
      context.note("No program is connected.");
    }
    TargetText.activities(targets)
        .forEach(
            (target, activity) ->
                context.println(
                    (context.selection().isSelected(target) ? "* " : "  ")
                        + TargetText.name(target)
                        + " "
                        + activity));
  }
}
