package nacre.core.commandline;

import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.Option;
import nacre.core.command.UnsupportedOptions;

/** The command reference, as Markdown, made from the registry. */
public final class CommandReference {
  private CommandReference() {}

  public static String markdown() {
    StringBuilder out =
        new StringBuilder(
            """
            <!-- Generated from the command registry. CommandReferenceTest says how to refresh it. -->
            # Commands

            These work in the terminal and in the window's console. A line that is not a command is
            Perl, run in the chosen frame; start it with `;` if it would be taken for a command. End a
            line with `\\` to continue it. [The terminal](terminal.md) explains the rest.
            """);
    List<Help> all = Commands.all().stream().map(Command::help).toList();
    for (Topic topic : Topic.values()) {
      List<Help.Form> forms =
          all.stream().filter(h -> h.topic() == topic).flatMap(h -> h.forms().stream()).toList();
      if (!forms.isEmpty()) {
        out.append("\n## ")
            .append(topic.title())
            .append("\n\n| Command | What it does |\n|---|---|\n");
        forms.forEach(form -> row(out, "`" + form.usage() + "`", form.text()));
      }
    }
    out.append("\n## Options\n\nSet them with `o`, in the start-up file, or in `PERLDB_OPTS`.\n\n");
    out.append("| Option | What it does |\n|---|---|\n");
    for (Option option : Option.values()) {
      row(out, "`" + option.title() + "`", option.text());
    }
    out.append("\nThese options of `perl -d` do not apply:\n\n| Option | Why |\n|---|---|\n");
    UnsupportedOptions.reasons().forEach((name, why) -> row(out, "`" + name + "`", why));
    return out.toString();
  }

  private static void row(StringBuilder out, String name, String text) {
    out.append("| ").append(name.replace("|", "\\|"));
    out.append(" | ").append(text.replace("|", "\\|")).append(" |\n");
  }
}
