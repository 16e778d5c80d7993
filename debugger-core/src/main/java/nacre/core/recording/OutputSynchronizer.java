package nacre.core.recording;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import nacre.protocol.data.StepSnapshot;

/**
 * Pairs each snapshot of one run with the output that came before it, which arrives by another way.
 * Tasks that follow a snapshot are held back with it. One thread makes all calls but {@link
 * #abandon} and {@link #recording}.
 */
public final class OutputSynchronizer implements Executor {
  private record Held(Runnable task, boolean awaitsMarks) {}

  private final Recorder recorder;
  private final MarkedStream output;
  private final MarkedStream errors;
  private final BiConsumer<String, Boolean> passOn;
  private final Deque<Held> held = new ArrayDeque<>();
  private final boolean hasMarks;
  private boolean awaitsNothing;

  /**
   * @param mark the number in the marks; 0 if there are none, and so the output is not recorded
   * @param isBytes whether each char of the output is one byte
   * @param passOn takes the output without its marks, and whether it went to standard error
   */
  public OutputSynchronizer(
      Recorder recorder, int mark, boolean isBytes, BiConsumer<String, Boolean> passOn) {
    this.recorder = recorder;
    this.passOn = passOn;
    hasMarks = mark != 0;
    output = new MarkedStream(mark, isBytes);
    errors = new MarkedStream(mark, isBytes);
  }

  public Recording recording() {
    return recorder.recording();
  }

  /** No more of standard output, or error, will come. */
  public void abandon(boolean error) {
    (error ? errors : output).abandon();
  }

  public void addOutput(String text, boolean error) {
    pass(hasMarks ? (error ? errors : output).take(text) : text, error);
    release();
  }

  /**
   * A silent one, of which many may come at once, reaches the file only with the next {@link
   * #flush}.
   */
  public void addSnapshot(StepSnapshot snapshot) {
    Runnable add =
        snapshot.silent()
            ? () -> recorder.add(snapshot, null, null)
            : () -> recorder.add(snapshot, output.next(), errors.next());
    held.add(new Held(add, snapshot.marked()));
    release();
    if (!snapshot.silent()) {
      flush();
    }
  }

  /** Makes the steps so far safe in the file, once they have been recorded. */
  public void flush() {
    execute(recorder::flush);
  }

  /** The latest stop, which may be the latest step, has a copy of the program with this id. */
  public void keptAtStop(int copy, boolean isStep) {
    recorder.keptAtStop(copy, isStep);
  }

  /** The program has gone back to a copy, and has made no step since. */
  public void revived(int copy) {
    execute(() -> recorder.revived(copy));
  }

  /** Runs a task once the snapshots so far have been recorded. */
  @Override
  public void execute(Runnable task) {
    held.add(new Held(task, false));
    release();
  }

  /** The process has ended, so a mark that has not come never will. */
  public void drain() {
    awaitsNothing = true;
    release();
  }

  /** Ends the recording with what was written after its last step. */
  public void finish() {
    drain();
    pass(output.finish(), false);
    pass(errors.finish(), true);
    recorder.finish(output.next(), errors.next());
  }

  private void release() {
    while (!held.isEmpty()
        && (awaitsNothing
            || !held.getFirst().awaitsMarks
            || (output.hasMark() && errors.hasMark()))) {
      held.removeFirst().task.run();
    }
  }

  private void pass(String text, boolean error) {
    if (!text.isEmpty()) {
      passOn.accept(text, error);
    }
  }
}
