package nacre.core.command.control;

import java.util.List;
import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Location;
import nacre.protocol.data.StopInfo;

/** Lists the processes and threads. */
public final class TargetsCommand implements Command {
  /** Such as "Target 2 (a.pl, process 81, thread 1) is stopped at a.pl:7". */
  public static String describe(Target target) {
    return name(target) + " " + doing(target.status());
  }

  /** Such as "Target 2 (a.pl, process 81, thread 1)". */
  public static String name(Target target) {
    Interpreter perl = target.interpreter();
    String thread = perl.thread() == 0 ? "" : ", thread " + perl.thread();
    return "Target "
        + target.id()
        + " ("
        + perl.program()
        + ", process "
        + perl.pid()
        + thread
        + ")";
  }

  @Override
  public Help help() {
    return Help.of(Topic.CONTROL, "targets", "List processes, threads")
        .form("targets", "List the processes and threads. `*` marks the one that commands go to.");
  }

  @Override
  public Takes takes() {
    return Takes.NOTHING;
  }

  @Override
  public void run(CommandContext context, String arguments) {
    List<Target> targets = context.session().targets();
    if (targets.isEmpty()) {
      context.note("No program is connected.");
    }
    for (Target target : targets) {
      context.println((target.selected() ? "* " : "  ") + describe(target));
    }
  }

  /** Such as "is stopped at a.pl:7". */
  public static String doing(Status status) {
    if (status instanceof Status.Stopped stopped) {
      Location at = stopped.stop().location();
      return stopped.stop().reason() == StopInfo.Reason.END
          ? "has finished"
          : "is stopped at " + at.file() + ":" + at.line();
    }
    return status instanceof Status.Exited exited
        ? "exited with status " + exited.code()
        : "is running";
  }
}
