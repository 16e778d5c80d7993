package nacre.core.command.prompt;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;

/** Points from the name that old tutorials teach to today's. */
public final class OldOptionCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.PROMPT, "O", "").form("O", "The old name of `o`. It says so.");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    context.note("The old O command is now the o command.");
  }
}
