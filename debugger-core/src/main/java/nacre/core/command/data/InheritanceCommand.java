package nacre.core.command.data;

import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Collectors;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.value.PerlText;
import nacre.protocol.message.Inspect.Evaluate;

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
    Stashes stashes = new Stashes(context.state());
    Set<String> order = new LinkedHashSet<>();
    String className = ClassName.of(context, arguments);
    // No class can have chosen another order than depth first unless mro has been loaded.
    if (context.state().symbols("mro").stream().anyMatch(s -> s.name().equals("get_linear_isa"))) {
      context
          .evaluate(
              "@{ mro::get_linear_isa(" + PerlText.literal(className) + ") }", Evaluate.Mode.LIST)
          .values()
          .forEach(name -> order.add(name.text()));
    } else {
      visit(stashes, className, order);
    }
    context.println(
        order.stream()
            .map(name -> name + stashes.version(name).map(version -> " " + version).orElse(""))
            .collect(Collectors.joining(", ")));
  }

  private static void visit(Stashes stashes, String className, Set<String> order) {
    if (order.add(className)) {
      stashes.parents(className).forEach(parent -> visit(stashes, parent, order));
    }
  }
}
