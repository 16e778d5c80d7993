package nacre.core.command.control;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.presentation.CheckpointChoice;

/** Makes the program as it was when a call began. */
public final class RetryCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.CONTROL, "retry", "Begin this call again")
        .form(
            "retry",
            "Rewind to the call of the chosen frame, and stop at the sub's first statement. It needs `checkpoints`.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.isEmpty();
  }

  @Override
  public boolean yieldsToSub() {
    return true;
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    context.requireFrames();
    CheckpointChoice.callOf(context.stop(), context.frame()).rewind();
  }
}
