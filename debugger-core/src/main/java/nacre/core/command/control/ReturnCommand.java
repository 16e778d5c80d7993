package nacre.core.command.control;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.protocol.data.Motion;

/** Runs out of a sub. */
public final class ReturnCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.CONTROL, "r", "Return from this sub")
        .form(
            "r", "Run until the chosen frame's sub returns, and print its value. See `PrintRet`.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.isEmpty();
  }

  @Override
  public void run(CommandContext context, String arguments) {
    context.resume(new Motion(Motion.Kind.STEP_OUT, null, null, context.frame()));
  }
}
