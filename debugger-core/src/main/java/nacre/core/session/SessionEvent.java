package nacre.core.session;

import java.util.List;
import nacre.core.breakpoint.Breakpoint;
import nacre.protocol.data.LastingEffect;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Settings;
import nacre.protocol.message.Notice;
import org.jspecify.annotations.Nullable;

/** Something that happened in a session. An event about one target names it. */
public interface SessionEvent {
  /** An event after which a list of the targets may look different. */
  interface TargetsChanged extends SessionEvent {}

  /**
   * Every target is gone: a run is beginning, has failed to, or is no longer listened for.
   *
   * @param status what the session is doing for as long as it has no target
   */
  record Reset(Status status) implements TargetsChanged {}

  /** The session has begun to listen, and has {@link Session#attachInstructions}. */
  record Listening() implements TargetsChanged {}

  /** A process or thread has connected, and is running. */
  record TargetAdded(Target target) implements TargetsChanged {}

  /** A target resumed, stopped or exited. */
  record TargetStatusChanged(Target target, Status status) implements TargetsChanged {}

  /** How a target was resumed. It follows the change of its status. */
  record Resumed(Target target, Motion motion) implements SessionEvent {}

  /** A copy of a target has become the program, and is about to stop. */
  record Rewound(Target target, List<LastingEffect> effects) implements SessionEvent {}

  /** A target's link has ended. The process that Nacre started is never removed, but exits. */
  record TargetRemoved(Target target) implements TargetsChanged {}

  /**
   * A pause was not obeyed in time, and no longer holds.
   *
   * @param target none when no perl was there to be paused
   */
  record PauseWithdrawn(@Nullable Target target, @Nullable Blocked blocked)
      implements SessionEvent {}

  /** A statement was evaluated, so values on show may be out of date. */
  record ValuesChanged(Target target) implements SessionEvent {}

  /** A breakpoint was added, changed, placed, hit or deleted. */
  record BreakpointsChanged() implements SessionEvent {}

  /** A pending breakpoint found its statement, which may be below the line asked for. */
  record BreakpointPlaced(Breakpoint breakpoint) implements SessionEvent {}

  /** A breakpoint that was to work once has done so, and is about to be deleted. */
  record BreakpointSpent(int id) implements SessionEvent {}

  /** A watch was added or deleted. */
  record WatchesChanged() implements SessionEvent {}

  /** The settings were replaced. */
  record SettingsChanged(Settings settings) implements SessionEvent {}

  /** The program wrote to a captured stream, which all its targets share. */
  record Output(String text, boolean error) implements SessionEvent {}

  /**
   * A log point, a traced statement or call, or a finished expression.
   *
   * @param target none for what the session itself has to say
   */
  record Reported(@Nullable Target target, Notice notice) implements SessionEvent {
    public static Reported bySession(String text) {
      return new Reported(null, new Notice.Logged(text));
    }
  }
}
