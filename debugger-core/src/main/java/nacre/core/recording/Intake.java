package nacre.core.recording;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Consumer;
import nacre.core.session.SessionEvent;
import nacre.core.session.Status;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.message.Notice;
import org.jspecify.annotations.Nullable;

/**
 * Takes the events of one run. It records its snapshots and passes on the rest, but holds those
 * back until the output that came before them has arrived.
 */
final class Intake {
  final Recorder recorder;

  private final MarkedStream output;
  private final MarkedStream errors;
  private final Consumer<SessionEvent> tell;
  private final Deque<SessionEvent> held = new ArrayDeque<>();

  /**
   * @param isBytes whether each char of the output is one byte
   */
  Intake(Recorder recorder, int mark, boolean isBytes, Consumer<SessionEvent> tell) {
    this.recorder = recorder;
    this.tell = tell;
    output = new MarkedStream(mark, isBytes);
    errors = new MarkedStream(mark, isBytes);
  }

  boolean isHolding() {
    return !held.isEmpty();
  }

  void abandon(boolean error) {
    (error ? errors : output).abandon();
  }

  void take(SessionEvent event) {
    boolean isOver = isEnd(event);
    if (event instanceof SessionEvent.Output text) {
      pass((text.error() ? errors : output).take(text.text()), text.error());
    } else {
      held.add(event);
    }
    while (!held.isEmpty() && (isOver || !awaitsOutput(held.getFirst()))) {
      release(held.removeFirst());
    }
  }

  private boolean awaitsOutput(SessionEvent event) {
    StepSnapshot snapshot = snapshotOf(event);
    return snapshot != null && snapshot.marked() && !(output.hasMark() && errors.hasMark());
  }

  private void release(SessionEvent event) {
    StepSnapshot snapshot = snapshotOf(event);
    if (snapshot != null) {
      recorder.add(snapshot, output.next(), errors.next());
      return;
    }
    if (isEnd(event)) {
      pass(output.finish(), false);
      pass(errors.finish(), true);
      recorder.finish(output.next(), errors.next());
    }
    tell.accept(event);
  }

  private void pass(String text, boolean error) {
    if (!text.isEmpty()) {
      tell.accept(new SessionEvent.Output(text, error));
    }
  }

  private static boolean isEnd(SessionEvent event) {
    return event instanceof SessionEvent.StatusChanged changed
        && changed.status() instanceof Status.Exited;
  }

  private static @Nullable StepSnapshot snapshotOf(SessionEvent event) {
    return event instanceof SessionEvent.Reported reported
            && reported.notice() instanceof Notice.Recorded recorded
        ? recorded.snapshot()
        : null;
  }
}
