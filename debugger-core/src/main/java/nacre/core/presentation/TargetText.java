package nacre.core.presentation;

import nacre.core.session.Status;
import nacre.core.session.Target;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Location;
import nacre.protocol.data.StopInfo;

/** Words for a process or thread. */
public final class TargetText {
  private TargetText() {}

  /** Such as "Target 2 (a.pl, process 81, thread 1) is stopped at a.pl:7". */
  public static String describe(Target target) {
    return name(target) + " " + doing(target.status());
  }

  /** Such as "Target 2 (bin/a.pl, process 81, thread 1)". */
  public static String name(Target target) {
    return "Target "
        + target.id()
        + " ("
        + target.interpreter().program()
        + ", "
        + process(target)
        + ")";
  }

  /** Its program, without the folder. */
  public static String fileName(Target target) {
    return target.interpreter().program().replaceFirst("(?s).*[/\\\\]", "");
  }

  /** Such as "process 81, thread 1". */
  public static String process(Target target) {
    Interpreter perl = target.interpreter();
    return "process " + perl.pid() + (perl.thread() == 0 ? "" : ", thread " + perl.thread());
  }

  /** Such as "is stopped at a.pl:7". */
  public static String doing(Status status) {
    if (status instanceof Status.Stopped stopped) {
      Location at = stopped.info().location();
      return stopped.info().reason() == StopInfo.Reason.END
          ? "has finished"
          : "is stopped at " + at.file() + ":" + at.line();
    }
    return status instanceof Status.Exited exited
        ? "exited with status " + exited.code()
        : "is running";
  }
}
