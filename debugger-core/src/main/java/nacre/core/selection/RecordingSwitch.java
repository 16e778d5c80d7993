package nacre.core.selection;

import nacre.core.recording.Recording;
import nacre.core.session.Origin;
import nacre.core.session.Session;
import nacre.protocol.data.Setting;

/** Turns the recording of each statement on and off, for what a selection is looking at. */
public final class RecordingSwitch {
  private RecordingSwitch() {}

  /** Whether the session is of a kind that records. */
  public static boolean exists(Selection selection) {
    Origin origin = selection.session().origin();
    return origin instanceof Origin.Launched || origin instanceof Origin.Command;
  }

  /** Never waits. */
  public static boolean isOn(Selection selection) {
    Session session = selection.session();
    return session.settings().get(Setting.RECORD) == Recording.STATEMENTS
        && selection
            .timeline()
            .filter(it -> session.origin() instanceof Origin.Launched || it.coversTarget())
            .isPresent();
  }

  /** Whether it is on for some other program of a command than the selected one. Never waits. */
  public static boolean isOnElsewhere(Selection selection) {
    Session session = selection.session();
    return session.settings().get(Setting.RECORD) == Recording.STATEMENTS
        && session.origin() instanceof Origin.Command
        && session.recording().isPresent()
        && !isOn(selection);
  }

  /** Of the programs of a command, it is the selected one that is recorded. */
  public static void turn(Selection selection, boolean on) {
    Session session = selection.session();
    if (on && session.origin() instanceof Origin.Command) {
      session.chooseForRecording(selection.requireTarget());
    }
    session.configure(
        session.settings().with(Setting.RECORD, on ? Recording.STATEMENTS : Recording.STOPS));
  }
}
