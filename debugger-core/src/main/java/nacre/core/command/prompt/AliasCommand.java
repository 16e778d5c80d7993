package nacre.core.command.prompt;

import java.util.Map;
import java.util.Set;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;

/** Gives a command another name. */
public final class AliasCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.PROMPT, "=", "Define an alias")
        .form("= NAME TEXT", "Make NAME, as the first word of a line, stand for TEXT.")
        .form("= [NAME]", "List the aliases, or show one.");
  }

  @Override
  public boolean accepts(String rest) {
    return true;
  }

  @Override
  public boolean isSetup() {
    return true;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Map<String, String> aliases = context.prompt().aliases();
    String[] words = arguments.split("\\s+", 2);
    if (words.length == 2) {
      aliases.put(words[0], words[1]);
    }
    for (String name : arguments.isEmpty() ? aliases.keySet() : Set.of(words[0])) {
      String meaning = aliases.get(name);
      context.println(meaning == null ? "No alias for " + name : name + "\t= " + meaning);
    }
  }
}
