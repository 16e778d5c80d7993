package nacre.core.command.prompt;

import static nacre.core.command.CommandContext.mistake;

import java.util.ArrayList;
import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.Hooks;

/** Sets, adds to, lists or clears one kind of hook. */
public final class HookCommand implements Command {
  private final Hooks.Kind kind;
  private final boolean adds;

  public HookCommand(Hooks.Kind kind, boolean adds) {
    this.kind = kind;
    this.adds = adds;
  }

  @Override
  public Help help() {
    String sign = kind.sign;
    String what = kind == Hooks.Kind.COMMANDS ? " COMMAND" : " PERL";
    if (adds) {
      return Help.of(Topic.PROMPT, sign + sign, "Add to " + sign)
          .form(sign + sign + what, "Add to what `" + sign + "` has set.");
    }
    String summary =
        switch (kind) {
          case BEFORE -> "Perl at each stop";
          case AFTER -> "Perl on going on";
          case COMMANDS -> "Command at each stop";
        };
    return Help.of(Topic.PROMPT, sign, summary)
        .form(sign + what, "Set the " + kind.meaning + ".")
        .form(sign + " ?", "List what is set.")
        .form(sign + " *", "Delete what is set.");
  }

  @Override
  public boolean accepts(String rest) {
    return Command.super.accepts(rest) || rest.matches("[?*]");
  }

  @Override
  public boolean isSetup() {
    return true;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Hooks hooks = context.prompt().hooks();
    if (arguments.isEmpty() || arguments.equals("?")) {
      List<String> lines = hooks.get(kind);
      context.println(
          lines.isEmpty() ? "No " + kind.title + " actions." : kind.title + " commands:");
      lines.forEach(line -> context.println("\t" + kind.sign + " -- " + line));
    } else if (arguments.equals("*")) {
      hooks.set(kind, List.of());
      context.println("All " + kind.sign + " actions cleared.");
    } else if (kind == Hooks.Kind.COMMANDS && closesBlock(arguments)) {
      throw mistake("{ is a debugger command. To run a block of Perl, write ;{ ... }");
    } else {
      List<String> lines = new ArrayList<>(adds ? hooks.get(kind) : List.of());
      lines.add(arguments);
      hooks.set(kind, lines);
    }
  }

  private static boolean closesBlock(String text) {
    return text.endsWith("}") && text.replace("{", "").length() > text.replace("}", "").length();
  }
}
