package nacre.core.session;

import java.util.List;
import java.util.function.Consumer;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.breakpoint.Watches;
import nacre.core.launch.Launch;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Settings;
import nacre.protocol.message.Inspect.Evaluate;
import nacre.protocol.message.Request;

/**
 * One program under the debugger, across restarts. Every front end works through this.
 *
 * <p>Any thread may call any method. Those that ask perl something wait for its answer, so a user
 * interface calls them off its own thread. They fail with a {@link DebugException}.
 */
public interface Session extends AutoCloseable {
  /** A session whose program has not started, so that listeners and breakpoints can be added. */
  static Session of(Launch launch, Settings settings) {
    return new LiveSession(launch, settings);
  }

  /**
   * Sends events to a listener until the returned action is run. They come in order on the
   * session's own thread, where a listener may read the program but must not wait for it to stop.
   */
  Runnable subscribe(Consumer<SessionEvent> listener);

  /** Starts the program, ending any earlier run. Breakpoints, watches and settings carry over. */
  void start();

  /** The status of the selected target. Never waits. */
  Status status();

  /** Waits until the program is not running and listeners have been told, and says how it is. */
  Status awaitRest();

  /** Lets the stopped program run, and returns at once. */
  void resume(Motion motion);

  /** Stops the running program, or interrupts the request it is busy with. Never waits. */
  void pause();

  /** Ends the program, by force if it does not go at once. It can be started again. */
  void terminate();

  /** What the panes and commands read. Ask again after each {@link SessionEvent}. */
  ProgramState state();

  /** The frame that commands and panes follow. Each stop sets it back to 0. Never waits. */
  int selectedFrame();

  void selectFrame(int index);

  /** Runs Perl in a frame. Perl's own errors come back inside the result. */
  Evaluation evaluate(int frame, String perl, Evaluate.Mode mode);

  /**
   * Like {@link #evaluate}, but breakpoints work in what it calls. See {@link Evaluate#mayStop}.
   */
  default Evaluation evaluateStopping(int frame, String perl, Evaluate.Mode mode) {
    return evaluate(frame, perl, mode);
  }

  /** Puts any request to the selected target: the way in for the core's other packages. */
  <R> R ask(Request<R> request);

  Breakpoints breakpoints();

  Watches watches();

  Launch launch();

  Settings settings();

  void configure(Settings settings);

  /** The processes and threads under the debugger. Never waits. */
  List<Target> targets();

  void selectTarget(int id);

  /** Writes to the program's standard input, when that is captured. Never waits. */
  void sendInput(String text);

  /** Gives the program end-of-file on its standard input. Never waits. */
  void closeInput();

  /** Ends the program and releases the session. */
  @Override
  void close();
}
