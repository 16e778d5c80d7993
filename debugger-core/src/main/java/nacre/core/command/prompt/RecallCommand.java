package nacre.core.command.prompt;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import java.util.regex.Pattern;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.History;
import nacre.core.command.source.PerlPattern;

/** Runs an earlier command again. */
public final class RecallCommand implements Command {
  private boolean recalling;

  @Override
  public Help help() {
    return Help.of(Topic.PROMPT, "!", "Repeat a command")
        .form("! [N]", "Repeat command number N, or the last one.")
        .form("! -N", "Repeat the command N before the last one.")
        .form("! PATTERN", "Repeat the last command that starts with PATTERN.");
  }

  @Override
  public Takes takes() {
    return Takes.COMMAND;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (recalling) {
      throw mistake("That command recalls another.");
    }
    History history = context.prompt().history();
    history.removeLast();
    String command = find(history.numbered(), arguments);
    context.println(command);
    history.add(command);
    recalling = true;
    try {
      context.run(command);
    } finally {
      recalling = false;
    }
  }

  private static String find(List<String> commands, String wanted) {
    if (wanted.matches("(-?\\d+)?")) {
      int given = wanted.isEmpty() ? 0 : CommandContext.number(wanted);
      int number = given > 0 ? given : commands.size() + given;
      if (number >= 1 && number <= commands.size()) {
        return commands.get(number - 1);
      }
    } else {
      Pattern pattern = PerlPattern.compile(wanted, 0);
      for (int i = commands.size() - 1; i >= 0; i--) {
        if (pattern.matcher(commands.get(i)).lookingAt()) {
          return commands.get(i);
        }
      }
    }
    throw mistake("No such command!");
  }
}
