package nacre.core.command.data;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.session.Stop;
import nacre.protocol.data.Variable;
import nacre.protocol.message.Control;

/** Lets go of variables that were declared at the prompt. */
public final class ForgetCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.DATA, "forget", "Drop a my variable")
        .form(
            "forget VARIABLE...",
            "Drop variables that were declared at the prompt, and let go of what they hold.")
        .form("forget *", "Drop them all.");
  }

  @Override
  public boolean yieldsToSub() {
    return true;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (arguments.isEmpty()) {
      throw mistake("Name the variables to forget, or give * for all. 'my' lists them.");
    }
    Stop stop = context.stop();
    List<String> known = MyCommand.variables(context).stream().map(Variable::name).toList();
    List<String> names = arguments.equals("*") ? known : List.of(arguments.split("[\\s,;]+"));
    for (String name : names) {
      if (!known.contains(name)) {
        throw mistake(
            name + " was not declared at the prompt. 'my' lists the variables that were.");
      }
    }
    stop.ask(new Control.ForgetVariables(names));
  }
}
