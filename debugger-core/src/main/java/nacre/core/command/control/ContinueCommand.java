package nacre.core.command.control;

import java.util.Optional;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.command.source.Subs;
import nacre.core.command.stops.Places;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Site;

/** Lets the program run. */
public final class ContinueCommand implements Command {
  @Override
  public Help help() {
    return Help.of(Topic.CONTROL, "c", "Continue")
        .form(
            "c",
            "Run until something stops the program. After its end, go on to a breakpoint in a `DESTROY`.")
        .form("c PLACE", "Also stop once at a LINE, FILE:LINE or SUB.");
  }

  @Override
  public Takes takes() {
    return Takes.PLACE;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    if (arguments.isEmpty() && context.hasFinished() && Places.inDestructor(context).isPresent()) {
      context.selection().resume(Motion.CONTINUE);
      return;
    }
    context.requireUnfinished();
    if (arguments.isEmpty()) {
      context.resume(Motion.CONTINUE);
      return;
    }
    Site site = Places.exactly(context, arguments);
    if (site.kind() == Site.Kind.SUB && Subs.find(context, site.name()).isEmpty()) {
      throw Subs.notFound(site.name());
    }
    Optional<Integer> line = Places.statementFor(context, site);
    if (line.isPresent() && line.get() != site.line()) {
      context.note("Line " + site.line() + " not breakable; running to line " + line.get() + ".");
    }
    context.resume(Motion.runTo(site));
  }
}
