package nacre.core.session;

import nacre.core.breakpoint.Breakpoint;
import nacre.protocol.data.Settings;
import nacre.protocol.message.Notice;

/** Something that happened in a session. */
public sealed interface SessionEvent {
  /** The selected target started, resumed, stopped or exited, or another was selected. */
  record StatusChanged(Status status) implements SessionEvent {}

  /** Another frame was selected. */
  record FrameSelected(int index) implements SessionEvent {}

  /** A statement was evaluated, so values on show may be out of date. */
  record ValuesChanged() implements SessionEvent {}

  /** A breakpoint was added, changed, placed, hit or deleted. */
  record BreakpointsChanged() implements SessionEvent {}

  /** A pending breakpoint found its statement, which may be below the line asked for. */
  record BreakpointPlaced(Breakpoint breakpoint) implements SessionEvent {}

  /** A watch was added or deleted. */
  record WatchesChanged() implements SessionEvent {}

  /** A target came, went, stopped or resumed. */
  record TargetsChanged() implements SessionEvent {}

  /** The settings were replaced. */
  record SettingsChanged(Settings settings) implements SessionEvent {}

  /** The program wrote to a captured stream. */
  record Output(String text, boolean error) implements SessionEvent {}

  /** The agent reported a log point, a traced statement or call, or a finished expression. */
  record Reported(Notice notice) implements SessionEvent {}
}
