package nacre.core.command.objects;

import static nacre.core.command.CommandContext.mistake;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.heap.HeapText;
import nacre.core.heap.MethodLookup;

/** Follows the search for a method. */
public final class WhichCommand implements Command {
  private static final Pattern CALL =
      Pattern.compile("(?s)(.+)->\\s*(" + Subjects.PACKAGE + "|\\$\\w+)\\s*(?:\\(.*\\))?\\s*;?");

  @Override
  public Help help() {
    return Help.of(Help.Topic.OBJECTS, "which", "Which method runs")
        .form(
            "which EXPR->METHOD",
            "Follow the lookup class by class, and name the sub that would run, without calling it. METHOD may start with `SUPER::` or a class.");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Matcher call = CALL.matcher(arguments);
    if (!call.matches()) {
      throw mistake("Write it as a call: which $object->method, or which Class->method.");
    }
    String className = Subjects.invocant(context, call.group(1).strip()).className();
    String method =
        call.group(2).startsWith("$")
            ? Subjects.value(context, call.group(2)).text()
            : call.group(2);
    if (method.isEmpty()) {
      throw mistake(
          call.group(2) + " does not hold the name of a method, so nothing is looked up.");
    }
    MethodLookup lookup = context.session().heap().lookUp(className, method, context.packageName());
    context.println(lookup.heading());
    Table steps = new Table();
    lookup.steps().forEach(step -> steps.add(step.label(), step.finding().words(), step.place()));
    steps.print(context, "  ");
    context.println(lookup.verdict());
    if (lookup.winner() != null) {
      Table modifiers = new Table();
      lookup
          .winner()
          .modifiers()
          .forEach(each -> modifiers.add(each.kind(), HeapText.place(each.code())));
      modifiers.print(context, "  ");
    }
  }
}
