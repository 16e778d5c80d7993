package nacre.core.command.data;

import java.util.stream.Collectors;
import nacre.core.classes.MethodResolution;
import nacre.core.classes.Stashes;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;

/** Lists a class's ancestors. */
public final class InheritanceCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.DATA, "i", "List ancestors")
        .form(
            "i EXPR",
            "List a class and its ancestors, with versions, in the order that methods are looked up.");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    String className = ClassName.of(context, arguments);
    MethodResolution resolution = MethodResolution.at(context.stop());
    Stashes stashes = resolution.stashes();
    context.println(
        resolution.order(className).stream()
            .map(name -> name + stashes.version(name).map(version -> " " + version).orElse(""))
            .collect(Collectors.joining(", ")));
  }
}
