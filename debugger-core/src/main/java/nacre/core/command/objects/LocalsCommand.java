package nacre.core.command.objects;

import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.value.ValueText;
import nacre.protocol.data.Value;
import nacre.protocol.message.HeapQuery;

/** Lists the package variables that {@code local} has changed. */
public final class LocalsCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Help.Topic.OBJECTS, "locals", "What local has changed")
        .form(
            "locals",
            "List the package variables that a `local` has changed, latest first, with its place. One under a condition, or of an element, is not seen.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.isBlank();
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    List<HeapQuery.Local> locals = context.session().ask(new HeapQuery.Locals());
    if (locals.isEmpty()) {
      context.println("No local is seen to be in force.");
    }
    Table table = new Table();
    for (HeapQuery.Local local : locals) {
      Value value = local.value();
      table.add(
          local.name(),
          value == null ? "(hidden)" : ValueText.summary(value),
          "local at " + local.file() + ":" + local.line());
    }
    table.print(context, "");
  }
}
