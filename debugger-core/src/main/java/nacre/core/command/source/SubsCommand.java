package nacre.core.command.source;

import java.util.regex.Pattern;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.protocol.data.SubPlace;

/** Lists the names of subs. */
public final class SubsCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.SOURCE, "S", "List subs")
        .form("S [[!]PATTERN]", "List the subs whose names match, or with `!` do not.");
  }

  @Override
  public Takes takes() {
    return Takes.PLACE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    boolean negated = arguments.startsWith("!");
    Pattern pattern = PerlPattern.compile(arguments.substring(negated ? 1 : 0), 0);
    for (SubPlace sub : context.state().subs()) {
      if (pattern.matcher(sub.name()).find() != negated) {
        context.println(sub.name());
      }
    }
  }
}
