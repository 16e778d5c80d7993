package nacre.core.commandline;

import java.util.HashMap;
import java.util.Map;
import nacre.core.command.CommandContext;
import nacre.core.command.Console;
import nacre.core.presentation.TargetText;
import nacre.core.session.Origin;
import nacre.core.session.SessionEvent;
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
    Origin origin = context.session().origin();
    introduced =
        origin instanceof Origin.Attached
                || origin instanceof Origin.Running
                || origin instanceof Origin.Command
            ? 0
            : 1;
  }

  /** Before a stop is shown, if the last one was in another target. */
  void introduceSelected() {
    for (Target target : context.session().targets()) {
      if (context.selection().isSelected(target) && target.id() != introduced) {
        introduced = target.id();
        String name = PerlText.printable(TargetText.name(target));
        context.console().write(Console.Style.LOCATION, name + ":\n");
      }
    }
  }

  /** While none is selected there are no others: the first is about to be shown. */
  void reportOthers() {
    if (context.selection().target().isEmpty()) {
      return;
    }
    Map<Integer, Status> now = new HashMap<>();
    for (Target target : context.session().targets()) {
      now.put(target.id(), target.status());
      if (!context.selection().isSelected(target)
          && target.status() instanceof Status.Stopped
          && !target.status().equals(known.get(target.id()))) {
        context.note(TargetText.describe(target) + ". Use 'target " + target.id() + "'.");
      }
    }
    known = now;
  }

  /** The next stop names its target, so that it is not taken for a stop of this one. */
  void reportNotPaused(SessionEvent.PauseWithdrawn pause) {
    introduced = 0;
    context.note(TargetText.notPaused(pause));
  }
}
