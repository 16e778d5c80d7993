package nacre.core.command.control;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import java.util.Locale;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.presentation.CallChoice;

/** Steps into one call of the current statement. */
public final class IntoCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Help.Topic.CONTROL, "into", "Step into one call")
        .form(
            "into",
            "List the calls of the statement that is about to run, in the order in which they run.")
        .form(
            "into NAME",
            "Step into the first call of that function, method or `$variable` that is reached, in a library too. The other calls are stepped over.")
        .form("into NUMBER", "The same for a call of the list.");
  }

  @Override
  public boolean yieldsToSub() {
    return true;
  }

  @Override
  public Takes takes() {
    return Takes.PLACE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    context.requireFrames();
    List<CallChoice> calls = CallChoice.at(context.stop());
    if (calls.isEmpty()) {
      throw mistake("This statement calls no sub.");
    } else if (arguments.isEmpty()) {
      list(context, calls);
      return;
    }
    List<CallChoice> chosen =
        calls.stream()
            .filter(
                call ->
                    arguments.equals(Integer.toString(call.number())) || call.isNamed(arguments))
            .toList();
    if (chosen.isEmpty()) {
      throw mistake(
          "This statement has no call '" + arguments + "'. Type 'into' alone to list its calls.");
    }
    context.resume(CallChoice.enter(chosen));
  }

  private static void list(CommandContext context, List<CallChoice> calls) {
    int digits = Integer.toString(calls.size()).length();
    int width = calls.stream().mapToInt(call -> call.label().length()).max().orElseThrow();
    for (CallChoice call : calls) {
      context.println(
          String.format(
                  Locale.ROOT,
                  "%" + digits + "d  %-" + width + "s  %s",
                  call.number(),
                  call.label(),
                  call.target())
              .stripTrailing());
    }
  }
}
