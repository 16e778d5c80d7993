package nacre.core.command.control;

import nacre.core.command.Command;
import nacre.core.command.CommandContext;
import nacre.core.command.Help;
import nacre.core.command.Help.Topic;
import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Location;
import nacre.protocol.data.Stop;

/** Lists the processes and threads. */
public final class TargetsCommand implements Command {
  /** Such as "Target 2 (process 81, thread 1) is stopped at a.pl:7". */
  public static String describe(Target target) {
    Interpreter perl = target.interpreter();
    String thread = perl.thread() == 0 ? "" : ", thread " + perl.thread();
    return "Target "
        + target.id()
        + " (process "
        + perl.pid()
        + thread
        + ") "
        + doing(target.status());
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
    for (Target target : context.session().targets()) {
      context.println((target.selected() ? "* " : "  ") + describe(target));
    }
  }

  private static String doing(Status status) {
    if (status instanceof Status.Stopped stopped) {
      Location at = stopped.stop().location();
      return stopped.stop().reason() == Stop.Reason.END
          ? "has finished"
          : "is stopped at " + at.file() + ":" + at.line();
    }
    return status instanceof Status.Exited exited
        ? "exited with status " + exited.code()
        : "is running";
  }
}
