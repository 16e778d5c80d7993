package nacre.core.command.data;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.dump.Quoting;
import nacre.protocol.data.Referent;
import nacre.protocol.data.Slot;

/** Lists what has been loaded. */
public final class ModulesCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.SOURCE, "M", "List loaded modules")
        .form("M", "List the loaded modules with their versions and files.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.isEmpty();
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Stashes stashes = new Stashes(context.state());
    Quoting quoting = new Quoting(context.options());
    for (Slot entry : stashes.slots("main", "%INC")) {
      String module = entry.name().replaceFirst("\\.p[lm]$", "").replace("/", "::");
      String version = stashes.version(module).map(text -> text + " from ").orElse("");
      Referent hook = entry.value().target();
      String file = hook == null ? entry.value().text() : hook.plainName();
      context.println(quoting.key(entry.name()) + " => " + quoting.key(version + file));
    }
  }
}
