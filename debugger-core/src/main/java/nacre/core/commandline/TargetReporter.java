package nacre.core.commandline;

import java.util.HashMap;
import java.util.Map;
import nacre.core.command.CommandContext;
import nacre.core.command.Console;
import nacre.core.command.control.TargetsCommand;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.core.value.PerlText;

/** Says which process or thread a stop is in, and tells of stops in the others. */
final class TargetReporter {
  private final CommandContext context;
  private Map<Integer, Status> known = Map.of();
  private int introduced;

  TargetReporter(CommandContext context) {
    this.context = context;
    introduced = context.session().launch().startsNothing() ? 0 : 1;
  }

  /** Before a stop is shown, if the last one was in another target. */
  void introduceSelected() {
    for (Target target : context.session().targets()) {
      if (target.selected() && target.id() != introduced) {
        introduced = target.id();
        String name = PerlText.printable(TargetsCommand.name(target));
        context.console().write(Console.Style.LOCATION, name + ":\n");
      }
    }
  }

  void reportOthers() {
    Map<Integer, Status> now = new HashMap<>();
    for (Target target : context.session().targets()) {
      now.put(target.id(), target.status());
      if (!target.selected()
          && target.status() instanceof Status.Stopped
          && !target.status().equals(known.get(target.id()))) {
        context.note(TargetsCommand.describe(target) + ". Use 'target " + target.id() + "'.");
      }
    }
    known = now;
  }
}
