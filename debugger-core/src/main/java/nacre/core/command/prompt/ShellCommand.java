package nacre.core.command.prompt;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;

/** Runs a shell command. */
public final class ShellCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.PROMPT, "!!", "Run a shell command")
        .form("!! [COMMAND]", "Run COMMAND in `$SHELL`, or start a shell.");
  }

  @Override
  public Takes takes() {
    return Takes.FILE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    int status = Shell.run(context, Shell.usersOwn(context, arguments));
    if (status != 0) {
      context.note("(Command exited " + status + ")");
    }
  }
}
