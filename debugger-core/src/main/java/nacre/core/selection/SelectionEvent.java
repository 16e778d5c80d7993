package nacre.core.selection;

import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.core.session.Target;

/** A change in what one front end is looking at. Other selections of the session hear nothing. */
public sealed interface SelectionEvent extends SessionEvent {
  /** The selected target resumed, stopped or exited, or another target or step was selected. */
  record StatusChanged(Status status) implements SelectionEvent {}

  /** Another target was selected. It follows the change of status. */
  record TargetSelected(Target target) implements SelectionEvent, SessionEvent.TargetsChanged {}

  /** Another frame was selected. */
  record FrameSelected(int index) implements SelectionEvent {}
}
