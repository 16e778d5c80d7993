package nacre.core.command.data;

import nacre.core.classes.MethodResolution;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;

/** Lists what can be called on an object or class. */
public final class MethodsCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.DATA, "m", "List methods")
        .form(
            "m EXPR",
            "List the methods of an object or class, and where inherited ones come from.");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    for (MethodResolution.Method method :
        MethodResolution.at(context.stop()).methods(ClassName.of(context, arguments))) {
      String via = method.via().isEmpty() ? "" : "via " + String.join(" -> ", method.via()) + ": ";
      context.println(via + method.name());
    }
  }
}
