package nacre.core.command.past;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;

/** Goes to the statement that last changed something. */
public final class WhenCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Help.Topic.RECORDING, "when", "Find the last change")
        .form(
            "when PATH",
            "Go back to the statement that last changed a variable, or a field such as `$o->{k}`. Type it again for the change before.");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (!TimelineCommand.timeline(context).goToLastChange(arguments)) {
      context.note("No recorded statement before this one changed " + arguments + ".");
    }
  }
}
