package nacre.core.command.objects;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import java.util.Locale;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.heap.ArgumentAliases;
import nacre.core.heap.HeapText;
import nacre.core.value.ValueText;
import nacre.protocol.data.Frame;

/** Lists a frame's arguments, and what each is an alias of. */
public final class ArgumentsCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Help.Topic.OBJECTS, "args", "Arguments and aliases")
        .form(
            "args",
            "List the chosen frame's arguments as they were passed, with the invocant and the caller's variable that each is an alias of.");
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
    Frame frame =
        context.state().stack(context.frame(), 1).frames().stream()
            .filter(found -> found.argumentCount() >= 0)
            .findFirst()
            .orElseThrow(() -> mistake("This frame has no arguments of its own."));
    context.println(
        frame.location().sub()
            + " was called in "
            + frame.context().name().toLowerCase(Locale.ROOT)
            + " context with "
            + HeapText.count(frame.argumentCount(), "argument")
            + ".");
    List<String> notes = ArgumentAliases.notes(context.session(), frame);
    Table table = new Table();
    for (int i = 0; i < notes.size(); i++) {
      table.add(Integer.toString(i), ValueText.summary(frame.arguments().get(i)), notes.get(i));
    }
    table.print(context, "  ");
  }
}
