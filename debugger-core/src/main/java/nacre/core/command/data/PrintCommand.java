package nacre.core.command.data;

import java.util.Objects;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.heap.NearNames;
import nacre.protocol.message.Inspect.Evaluate;

/** Prints as Perl's {@code print} does. */
public final class PrintCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.DATA, "p", "Print an expression")
        .form("p [EXPR]", "Print EXPR, or `$_`, as `print` would.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.matches("(?s)([\\s$@%&\\\\\"'(\\[{*+].*)?");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    context.evaluate(
        arguments.isEmpty() ? "$_" : arguments,
        Evaluate.Mode.PRINT,
        result -> {
          String text = Objects.requireNonNullElse(result.text(), "");
          context.println(text);
          if (text.isEmpty()) {
            NearNames.forMissingKey(context.stop(), context.frame(), arguments)
                .ifPresent(context::note);
          }
        });
  }
}
