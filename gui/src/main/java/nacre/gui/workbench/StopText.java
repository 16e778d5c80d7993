package nacre.gui.workbench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.StringJoiner;
import nacre.core.preferences.Encoding;
import nacre.core.session.Session;
import nacre.core.session.Status;
import nacre.core.value.ValueText;
import nacre.gui.pane.Controls;
import nacre.gui.pane.SourceLine;
import nacre.protocol.data.Mark;
import nacre.protocol.data.StopInfo;
import nacre.protocol.data.Value;
import nacre.protocol.data.WatchChange;

/** Words for what a program is doing. */
public final class StopText {
  private static final int LONGEST = 110;

  private StopText() {}

  /** The exception or warning of a stop, on one line. */
  public static String thrown(Value value) {
    return value.kind() == Value.Kind.STRING
        ? Controls.oneLine(decoded(value).strip(), 500)
        : ValueText.summary(value);
  }

  /** A message in bytes is shown as a terminal would show it. */
  private static String decoded(Value value) {
    byte[] bytes = value.text().getBytes(ISO_8859_1);
    return value.marks().contains(Mark.CHARACTERS)
        ? value.text()
        : Encoding.of(bytes).decode(bytes);
  }

  static String of(Status status, Session session) {
    if (status instanceof Status.Stopped stopped) {
      return Controls.oneLine(stop(stopped.stop(), session), LONGEST);
    }
    if (status instanceof Status.Exited exited) {
      return exited.ran() || exited.code() == 0
          ? "The program ended with status " + exited.code() + ". F5 runs it again."
          : "The program did not start. F5 tries again.";
    }
    if (session.launch().startsNothing() && session.targets().isEmpty()) {
      return session.attachInstructions().isPresent()
          ? "Waiting for a program"
          : "Not listening. F5 listens again.";
    }
    return status instanceof Status.Running ? "Running" : "Not started";
  }

  private static String stop(StopInfo stop, Session session) {
    String place = new SourceLine(stop.location().file(), stop.location().line()).brief();
    String why =
        switch (stop.reason()) {
          case ENTRY -> "Stopped before the first statement, at " + place;
          case STEP -> "Stepped to " + place;
          case BREAKPOINT -> "Stopped by the breakpoint at " + place;
          case WATCH -> "Stopped by a watch at " + place;
          case PAUSE -> "Paused at " + place;
          case PROGRAM -> "Stopped by $DB::single at " + place;
          case DIE -> "Stopped by an exception at " + place;
          case WARN -> "Stopped by a warning at " + place;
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
      details.add(thrown(stop.thrown()));
    }
    if (stop.note() != null) {
      details.add(stop.note().strip());
    }
    boolean usual = stop.phase().equals("RUN") || stop.reason() == StopInfo.Reason.END;
    return why + (usual ? "" : ", in the " + stop.phase() + " phase") + details;
  }
}
