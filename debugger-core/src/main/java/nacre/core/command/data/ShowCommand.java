package nacre.core.command.data;

import java.util.Set;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.heap.NearNames;
import nacre.core.presentation.VariableNode;
import nacre.core.summary.Previews;
import nacre.core.summary.ValueOutline;
import nacre.core.value.PerlPath;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect.Evaluate;

/** Shows values for people to read. */
public final class ShowCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.DATA, "show", "Show a value readably")
        .form(
            "show EXPR",
            "Show the value of EXPR with dates, rows and other known objects summarised, and installed modules' objects folded.");
  }

  @Override
  public boolean yieldsToSub() {
    return true;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    String perl = arguments.isEmpty() ? "$_" : arguments;
    // Read as a path, an array or hash stays whole.
    Evaluation read = context.stop().evaluate(context.frame(), perl, Evaluate.Mode.PATH);
    if (read.error() == null) {
      context.deliver(perl, read, result -> show(context, perl, result));
    } else {
      context.evaluate(perl, Evaluate.Mode.LIST, result -> show(context, perl, result));
    }
  }

  private static void show(CommandContext context, String perl, Evaluation result) {
    Previews previews = Previews.at(context.stop());
    previews.rules().problem().ifPresent(context::note);
    VariableNode node =
        result.values().size() == 1
            ? VariableNode.of(perl, result.values().get(0), PerlPath.of(perl))
            : VariableNode.of(
                perl, new Value(Value.Kind.AGGREGATE, "", 0, Set.of(), result.list()), null);
    if (result.values().isEmpty()) {
      context.println("empty list");
      return;
    }
    ValueOutline.of(node, context.state(), previews).forEach(context::println);
    if (node.value().kind() == Value.Kind.UNDEF) {
      NearNames.forMissingKey(context.stop(), context.frame(), perl).ifPresent(context::note);
    }
  }
}
