package nacre.core.command.stops;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;

/** Deletes breakpoints, under the names that old tutorials teach. */
public final class OldDeleteCommand implements Command {
  private final boolean all;

  public OldDeleteCommand(boolean all) {
    this.all = all;
  }

  @Override
  public Help help() {
    return all
        ? Help.of(Topic.STOPS, "D", "").form("D", "The old form of `B *`.")
        : Help.of(Topic.STOPS, "d", "").form("d [LINE]", "The old form of `B LINE`.");
  }

  @Override
  public boolean accepts(String rest) {
    return all ? rest.isEmpty() : rest.matches("(\\s+(\\S+:)?\\d+)?");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    new DeleteCommand().run(context, all ? "*" : arguments.isEmpty() ? "." : arguments);
  }
}
