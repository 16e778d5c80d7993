package nacre.core.command.prompt;

import static nacre.core.command.CommandContext.mistake;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Console.Style;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.Option;

/** Explains the commands. */
public final class HelpCommand implements Command {
  private static final int WIDTH = 79;
  private static final int USAGE_WIDTH = 26;

  @Override
  public Help help() {
    return Help.of(Topic.PROMPT, "h", "Help")
        .form("h", "List the commands.")
        .form("h COMMAND", "Explain a command or an option.")
        .form("h h", "Explain all commands. `|h h` pages them.");
  }

  @Override
  public Takes takes() {
    return Takes.COMMAND;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    Optional<Command> command = context.prompt().dispatcher().named(arguments);
    if (arguments.isEmpty() || arguments.equals("h")) {
      everything(context, !arguments.isEmpty());
    } else if (command.isPresent()) {
      explain(context, command.get().help());
      if (arguments.equals("o")) {
        Stream.of(Option.values()).forEach(option -> entry(context, option.title(), option.text()));
      }
    } else {
      Option option =
          Stream.of(Option.values())
              .filter(candidate -> candidate.title().equalsIgnoreCase(arguments))
              .findFirst()
              .orElseThrow(() -> mistake(arguments + " is not a debugger command."));
      entry(context, option.title(), option.text());
    }
  }

  private static void everything(CommandContext context, boolean inFull) {
    List<Help> all = context.prompt().dispatcher().commands().stream().map(Command::help).toList();
    for (Topic topic : Topic.values()) {
      List<Help> members = all.stream().filter(help -> help.topic() == topic).toList();
      if (!members.isEmpty()) {
        context.console().write(Style.LOCATION, topic.title() + ":\n");
        if (inFull) {
          members.forEach(help -> explain(context, help));
        } else {
          overview(context, members.stream().filter(help -> !help.summary().isEmpty()).toList());
        }
      }
    }
    context.println(
        "Any other line is Perl. 'h COMMAND' explains a command, and '|h h' all of them.");
  }

  private static void overview(CommandContext context, List<Help> members) {
    int rows = (members.size() + 1) / 2;
    for (int row = 0; row < rows; row++) {
      String right = row + rows < members.size() ? cell(members.get(row + rows)) : "";
      context.println(("%-39s".formatted(cell(members.get(row))) + right).stripTrailing());
    }
  }

  private static String cell(Help help) {
    return "  %-8s %s".formatted(help.name(), help.summary().replace("`", ""));
  }

  private static void explain(CommandContext context, Help help) {
    help.forms().forEach(form -> entry(context, form.usage(), form.text()));
  }

  private static void entry(CommandContext context, String usage, String text) {
    StringBuilder line = new StringBuilder("  " + usage);
    for (String word : text.replace("`", "").split(" ", -1)) {
      boolean first = line.length() == usage.length() + 2 && line.indexOf(usage) == 2;
      if (first ? line.length() > USAGE_WIDTH : line.length() + word.length() >= WIDTH) {
        context.println(line.toString());
        line.setLength(0);
      }
      line.append(" ".repeat(Math.max(1, USAGE_WIDTH + 2 - line.length()))).append(word);
    }
    context.println(line.toString());
  }
}
