package nacre.core.command.prompt;

import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.History;

/** Lists earlier commands. */
public final class HistoryCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.PROMPT, "H", "List earlier commands")
        .form("H [-N]", "List the commands longer than one character, or the last N of them.")
        .form("H *", "Forget them.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.matches("\\s*(\\*|-\\d+)?|\\s+\\d+");
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    History history = context.prompt().history();
    if (arguments.equals("*")) {
      history.clear();
      context.println("History cleansed");
      return;
    }
    List<String> commands = history.numbered();
    int count =
        arguments.startsWith("-") ? CommandContext.number(arguments.substring(1)) : commands.size();
    for (int number = commands.size(); number > Math.max(0, commands.size() - count); number--) {
      context.println(number + ": " + commands.get(number - 1));
    }
  }
}
