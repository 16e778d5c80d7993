package nacre.core.command.data;

import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.session.Status;
import nacre.core.session.Stop;
import nacre.core.summary.Previews;
import nacre.protocol.data.Variable;
import nacre.protocol.message.Inspect;

/** Lists the variables that were declared at the prompt. */
public final class MyCommand implements Command {
  /** None where no perl is waiting, as at a recorded step. */
  public static List<Variable> variables(CommandContext context) {
    return context.selection().status() instanceof Status.Stopped at
            && at.stop().can(Stop.Capability.RUN_CODE)
        ? at.stop().ask(new Inspect.PromptVariables(context.frame()))
        : List.of();
  }

  @Override
  public Help help() {
    return Help.of(Topic.DATA, "my", "The prompt's variables")
        .form(
            "my $NAME = EXPR",
            "Declare a variable that lasts until the program ends. Where the program has one of that name, the program's is meant.")
        .form("my", "List the variables that were declared at the prompt.");
  }

  @Override
  public boolean accepts(String rest) {
    return rest.isEmpty();
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Stop stop = context.stop();
    List<Variable> variables = variables(context);
    if (variables.isEmpty()) {
      context.println("The prompt has no variables.");
    }
    for (Variable variable : variables) {
      context.println(
          variable.name()
              + " = "
              + Previews.at(stop).of(variable.value())
              + (variable.shadowed() ? "  (hidden here by the program's)" : ""));
    }
  }
}
