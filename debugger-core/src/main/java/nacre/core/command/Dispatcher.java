package nacre.core.command;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import nacre.core.classes.Stashes;
import nacre.core.session.Status;
import nacre.core.summary.Previews;
import nacre.protocol.message.Inspect.Evaluate;

/** Decides which command a line is. A line that is none is Perl. */
public final class Dispatcher {
  /** Perl that has no value worth showing. */
  private static final Pattern STATEMENT =
      Pattern.compile(
          "^$|;$|^(?:printf?|say|use|no|package|for(?:each)?|while|until|if|unless|sub\\s+\\w+)\\b");

  private static final Pattern ASSIGNS =
      Pattern.compile("(?<![=!<>])=(?![=~>])|\\+\\+|\\b(?:push|unshift|open|tie|my|state)\\b");

  /** The place that a breakpoint's condition or an action follows. */
  private static final String PLACE =
      "^(?:load\\s.*|(?:(?:postpone|compile)\\s+)?(?:.*?:\\d+|[\\w:'&]+|\\.)(?:\\s+|$))";

  private final List<Command> commands;
  private final Map<String, Command> byName = new HashMap<>();

  /** A command, and what was typed after its name. */
  public record Match(Command command, String name, String arguments) {}

  Dispatcher(List<Command> commands) {
    this.commands = commands;
    for (Command command : commands) {
      for (String name : command.help().names()) {
        byName.put(name, command);
      }
    }
  }

  /** In the registry's order. */
  public List<Command> commands() {
    return commands;
  }

  public Optional<Command> named(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /** The command with the longest name that starts the line and accepts the rest of it. */
  public Optional<Match> match(String line) {
    int firstWord = 0;
    while (firstWord < line.length() && !Character.isWhitespace(line.charAt(firstWord))) {
      firstWord++;
    }
    for (int end = Math.min(firstWord, 32); end > 0; end--) {
      String name = line.substring(0, end);
      Command command = byName.get(name);
      if (command != null && command.accepts(line.substring(end))) {
        return Optional.of(new Match(command, name, line.substring(end).strip()));
      }
    }
    return Optional.empty();
  }

  public boolean isCommand(CommandContext context, String typed) {
    String meant = unalias(context.prompt(), typed);
    return !meant.equals(typed)
        || matchIn(context, withChosenCharacters(context.options(), meant)).isPresent();
  }

  void run(CommandContext context, String typed) {
    String line = withChosenCharacters(context.options(), unalias(context.prompt(), typed));
    Optional<Match> match = matchIn(context, line);
    if (match.isPresent()) {
      match.get().command().run(context, match.get().arguments());
    } else if (context.frontEnd().showsValues() && !STATEMENT.matcher(line).find()) {
      // Only an assignment is meant to make a variable. Elsewhere an unknown one is a mistake.
      Evaluate.Mode mode = ASSIGNS.matcher(line).find() ? Evaluate.Mode.LIST : Evaluate.Mode.WATCH;
      context.evaluate(
          line, mode, result -> context.println(Previews.at(context.stop()).of(result)));
    } else if (!line.isEmpty()) {
      context.evaluate(line, Evaluate.Mode.STATEMENT, result -> context.println(""));
    }
  }

  /** The Perl in a line: all of it, or what follows a command that takes some. Else it is empty. */
  String perlIn(CommandContext context, String typed) {
    String line = withChosenCharacters(context.options(), unalias(context.prompt(), typed));
    return matchIn(context, line)
        .map(
            found ->
                switch (found.name) {
                  case "p", "show", "s", "n", "w", "<", "<<", ">", ">>" -> found.arguments;
                  case "x" -> found.arguments.replaceFirst("^\\d+\\s+", "");
                  case "a", "b" -> found.arguments.replaceFirst(PLACE, "");
                  case "|", "||" -> perlIn(context, found.arguments);
                  default -> "";
                })
        .orElse(line);
  }

  private Optional<Match> matchIn(CommandContext context, String line) {
    return match(line)
        .filter(
            found ->
                !(found.command.yieldsToSub()
                    && context.selection().status() instanceof Status.Stopped
                    && new Stashes(context.state())
                        .value(context.packageName(), "&" + found.name)
                        .isPresent()));
  }

  private static String unalias(PromptState prompt, String line) {
    String word = line.split("\\s", 2)[0];
    String meaning = prompt.aliases().get(word);
    return meaning == null ? line : (meaning + line.substring(word.length())).strip();
  }

  /**
   * The registry knows recall as {@code !} and the shell as {@code !!}, whatever they are typed as.
   */
  private static String withChosenCharacters(Options options, String line) {
    String shell = options.text(Option.SHELL_BANG);
    String recall = options.text(Option.RECALL_COMMAND);
    if (line.startsWith(shell + shell)) {
      return "!! " + line.substring(2 * shell.length());
    }
    if (line.startsWith(recall)) {
      return "! " + line.substring(recall.length());
    }
    if (line.startsWith(shell)) {
      return "!! " + line.substring(shell.length());
    }
    return line.startsWith("!") ? ";" + line : line;
  }
}
