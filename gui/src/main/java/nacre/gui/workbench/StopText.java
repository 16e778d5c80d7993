package nacre.gui.workbench;

import java.util.StringJoiner;
import nacre.core.presentation.ExceptionText;
import nacre.core.session.Origin;
import nacre.core.session.Session;
import nacre.core.session.Status;
import nacre.core.value.PerlText;
import nacre.gui.pane.SourceLine;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.WatchChange;

/** Words for what a program is doing. */
final class StopText {
  private static final int LONGEST = 110;

  private StopText() {}

  static String of(Status status, Session session, boolean hasGoneBack) {
    if (status instanceof Status.Stopped stopped) {
      return PerlText.oneLine(stop(stopped.info(), session, hasGoneBack), LONGEST);
    }
    if (status instanceof Status.Exited exited) {
      return exited.ran() || exited.code() == 0
          ? "The program ended with status " + exited.code() + ". F5 runs it again."
          : "The program did not start. F5 tries again.";
    }
    if (session.origin() instanceof Origin.Running process && session.targets().isEmpty()) {
      return status instanceof Status.Running
          ? "Attaching to process " + process.pid() + "…"
          : "Not attached. F5 attaches to process " + process.pid() + " again.";
    }
    if (session.origin() instanceof Origin.Attached && session.targets().isEmpty()) {
      return session.attachInstructions().isPresent()
          ? "Waiting for a program"
          : "Not listening. F5 listens again.";
    }
    return status instanceof Status.Running ? "Running" : "Not started";
  }

  private static String stop(StopInfo stop, Session session, boolean hasGoneBack) {
    String place = new SourceLine(stop.location().file(), stop.location().line()).brief();
    String why =
        switch (stop.reason()) {
          case ENTRY -> "Stopped before the first statement, at " + place;
          case STEP -> (hasGoneBack ? "Went back to " : "Stepped to ") + place;
          case BREAKPOINT -> "Stopped by the breakpoint at " + place;
          case WATCH -> "Stopped by a watch at " + place;
          case PAUSE -> "Paused at " + place;
          case PROGRAM -> "Stopped by $DB::single at " + place;
          case DIE -> "Stopped by an exception at " + place;
          case WARN -> "Stopped by a warning at " + place;
          case FAIL -> "Stopped by a failing test at " + place;
          case LOAD -> "Stopped after loading a file, at " + place;
          case END -> "The program has finished. F5 runs it again.";
        };
    StringJoiner details = new StringJoiner("; ", ": ", "").setEmptyValue("");
    for (WatchChange change : stop.changes()) {
      session.watches().all().stream()
          .filter(watch -> watch.id() == change.id())
          .forEach(
              watch ->
                  details.add(
                      watch.perl() + " went from " + change.before() + " to " + change.after()));
    }
    if (stop.thrown() != null) {
      details.add(ExceptionText.message(stop.thrown()).strip());
    }
    if (stop.failure() != null && stop.failure().name() != null) {
      details.add(stop.failure().name());
    }
    if (stop.note() != null) {
      details.add(stop.note().strip());
    }
    boolean usual = stop.phase().equals("RUN") || stop.reason() == StopInfo.Reason.END;
    return why + (usual ? "" : ", in the " + stop.phase() + " phase") + details;
  }
}
