package nacre.core.command.data;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.dump.Dump;
import nacre.core.heap.NearNames;
import nacre.protocol.data.Value;
import nacre.protocol.message.Inspect.Evaluate;

/** Dumps the values of an expression. */
public final class ExamineCommand implements Command {
  private static final Pattern DEPTH = Pattern.compile("(?s)(\\d{1,9})\\s+(.*)");

  @Override
  public Help help() {
    return Help.of(Topic.DATA, "x", "Dump an expression")
        .form(
            "x [DEPTH] EXPR",
            "Dump the list that EXPR gives, to DEPTH levels. No overload or tied method runs. Write `x \\%h` for a hash.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.matches("(?s)([\\s$@%&\\\\\"'(\\[{*+].*)?");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Matcher given = DEPTH.matcher(arguments);
    int depth =
        given.matches() ? Integer.parseInt(given.group(1)) : Dump.usualDepth(context.options());
    String perl = given.matches() ? given.group(2) : arguments;
    context.evaluate(
        perl.isEmpty() ? "$_" : perl,
        Evaluate.Mode.LIST,
        result -> {
          Dump.results(context, result, depth);
          if (result.values().size() == 1 && result.values().get(0).kind() == Value.Kind.UNDEF) {
            NearNames.forMissingKey(context.stop(), context.frame(), perl).ifPresent(context::note);
          }
        });
  }
}
