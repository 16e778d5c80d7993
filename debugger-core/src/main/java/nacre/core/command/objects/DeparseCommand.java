package nacre.core.command.objects;

import static nacre.core.command.CommandContext.mistake;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;

/** Shows a sub as perl understood it. */
public final class DeparseCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Help.Topic.OBJECTS, "deparse", "How perl parsed it")
        .form(
            "deparse [SUB]",
            "Turn a compiled sub back into Perl. SUB is a name or a code reference; without it, the chosen frame's sub.");
  }

  @Override
  public void run(CommandContext context, String arguments) {
    long id =
        arguments.isEmpty()
            ? context.session().heap().runningSub(context.frame())
            : named(context, arguments);
    context.println(context.session().heap().valueDetails(id).deparse());
  }

  private static long named(CommandContext context, String typed) {
    if (!typed.matches("&?" + Subjects.PACKAGE)) {
      return Subjects.referent(context, typed).id();
    }
    String name = typed.replaceFirst("^&", "");
    int gap = name.lastIndexOf("::");
    String home = gap < 0 ? context.packageName() : name.substring(0, gap);
    String spelling = "&" + name.substring(gap < 0 ? 0 : gap + 2);
    return context.state().symbols(home).stream()
        .flatMap(symbol -> symbol.variables().stream())
        .filter(variable -> variable.name().equals(spelling))
        .findFirst()
        .orElseThrow(() -> mistake("There is no sub " + home + "::" + spelling.substring(1) + "."))
        .address();
  }
}
