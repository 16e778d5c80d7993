package nacre.core.command.prompt;

import static nacre.core.command.CommandContext.mistake;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.Option;
import nacre.core.command.UnsupportedOptions;
import nacre.protocol.data.DebugException;
import org.jspecify.annotations.Nullable;

/** Shows and sets options. */
public final class OptionCommand implements Command {
  /** A name, then a question mark, or a value that is quoted or runs to the next space. */
  private static final Pattern ITEM =
      Pattern.compile(
          "\\s*(\\w+)(?:(\\?)|=(?:'((?:\\\\.|[^\\\\'])*+)'|\"((?:\\\\.|[^\\\\\"])*+)\"|(\\S*)))?(?=\\s|$)");

  @Override
  public Help help() {
    return Help.of(Topic.PROMPT, "o", "Show or set options")
        .form("o", "Show all options. `h OPTION` explains one.")
        .form("o OPTION? ...", "Show these options. A name may be shortened.")
        .form("o OPTION ...", "Turn these options on.")
        .form("o OPTION=VALUE ...", "Set these options. Quote a value that has spaces.");
  }

  @Override
  public Takes takes() {
    return Takes.OPTION;
  }

  @Override
  public boolean isSetup() {
    return true;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (arguments.isEmpty()) {
      for (Option option : Option.values()) {
        show(context, option);
      }
    }
    Matcher item = ITEM.matcher(arguments);
    for (int at = 0; at < arguments.length(); at = item.end()) {
      if (!item.region(at, arguments.length()).lookingAt()) {
        throw mistake("Invalid option '" + arguments.substring(at).strip() + "'");
      }
      try {
        apply(context, find(item.group(1)), item.group(2) != null, value(item));
      } catch (DebugException e) {
        context.error(e.getMessage());
      }
    }
  }

  private static @Nullable String value(Matcher item) {
    if (item.group(3) != null) {
      return item.group(3).replaceAll("\\\\([\\\\'])", "$1");
    }
    return item.group(4) != null ? item.group(4).replaceAll("\\\\([\\\\\"])", "$1") : item.group(5);
  }

  private static void apply(
      CommandContext context, Option option, boolean query, @Nullable String value) {
    if (!query) {
      if (value == null && option.type != Option.Type.SWITCH && option.type != Option.Type.BITS) {
        throw mistake(
            "Option '%1$s' is non-boolean.  Use 'o %1$s=VAL' to set, 'o %1$s?' to query"
                .formatted(option.title()));
      }
      context.options().set(context, option, value == null ? "1" : value);
    }
    show(context, option);
  }

  private static void show(CommandContext context, Option option) {
    String value = context.options().text(option);
    if (option == Option.PAGER) {
      value = "|" + PagerCommand.pager(context.options());
    }
    context.println("%20s = '%s'".formatted(option.title(), value.replaceAll("[\\\\']", "\\\\$0")));
  }

  /** As in {@code perl -d}, a prefix in the right case is tried before one in any case. */
  private static Option find(String typed) {
    Map<String, String> retired = UnsupportedOptions.reasons();
    List<String> names = new ArrayList<>(retired.keySet());
    Stream.of(Option.values()).forEach(option -> names.add(option.title()));
    List<String> found = names.stream().filter(name -> name.startsWith(typed)).toList();
    if (found.isEmpty()) {
      found =
          names.stream()
              .filter(name -> name.regionMatches(true, 0, typed, 0, typed.length()))
              .toList();
    }
    if (found.size() != 1) {
      throw mistake((found.isEmpty() ? "Unknown" : "Ambiguous") + " option '" + typed + "'");
    }
    String name = found.get(0);
    return Stream.of(Option.values())
        .filter(option -> option.title().equals(name))
        .findFirst()
        .orElseThrow(() -> mistake("Option '" + name + "' does not apply. " + retired.get(name)));
  }
}
