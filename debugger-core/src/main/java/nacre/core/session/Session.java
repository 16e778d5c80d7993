package nacre.core.session;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.launch.AttachInstructions;
import nacre.core.launch.StandardInput;
import nacre.core.recording.Recording;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Settings;

/**
 * One program under the debugger, across restarts: its life cycle, breakpoints and targets. It has
 * no current target or frame, which belong to each front end.
 *
 * <p>Any thread may call any method. Those that ask perl something wait for its answer, so a user
 * interface calls them off its own thread. They fail with a {@link DebugException}.
 */
public interface Session extends AutoCloseable {
  Origin origin();

  /**
   * Sends events to a listener until the returned action is run. They come in order on the
   * session's own thread, where a listener may read the program but must not wait for it to stop.
   */
  Runnable subscribe(Consumer<SessionEvent> listener);

  /** Waits until listeners have been told all that has happened, unless a listener is asking. */
  void flush();

  /** Starts the program, ending any earlier run. Breakpoints, watches and settings carry over. */
  void start();

  /** Like {@link #start}, but a launched program does not stop at its first statement this once. */
  default void startPastEntry() {
    start();
  }

  /**
   * Ends the program, by force if it does not go at once. It can be started again. What outlives a
   * program that has finished, such as a daemon, is meant to, and runs on.
   */
  void terminate();

  /** Like {@link #terminate}, but also ends what has outlived the program. */
  default void terminateAll() {
    terminate();
  }

  /** Takes the breakpoints out of every target, and lets each run on without the debugger. */
  void detach();

  /** The processes and threads under the debugger, oldest first. Never waits. */
  List<Target> targets();

  /** The target that has an id. It fails if there is none. */
  default Target target(int id) {
    return targets().stream()
        .filter(target -> target.id() == id)
        .findFirst()
        .orElseThrow(
            () ->
                new DebugException(
                    DebugException.Code.NOT_FOUND, "There is no target " + id + "."));
  }

  Breakpoints breakpoints();

  Watches watches();

  Settings settings();

  void configure(Settings settings);

  /** The steps of the current run, if the session keeps them. Never waits. */
  default Optional<Recording> recording() {
    return Optional.empty();
  }

  /** The id of the one target whose steps the recording has. Never waits. */
  default int recordedTarget() {
    return 1;
  }

  /**
   * Makes the recording that of a stopped target from its next step on, in a session that can
   * choose. The steps of any other are dropped.
   */
  default void chooseForRecording(Target target) {}

  /** Whether the program's output passes through Nacre, and so can be in a recording. */
  default boolean recordsOutput() {
    return false;
  }

  /** What a perl must be given to join, while the session is listening for any. Never waits. */
  default Optional<AttachInstructions> attachInstructions() {
    return Optional.empty();
  }

  /** The standard input of a program that Nacre has started. Never waits. */
  default Optional<StandardInput> input() {
    return Optional.empty();
  }

  /** Ends the program and releases the session. */
  @Override
  void close();
}
