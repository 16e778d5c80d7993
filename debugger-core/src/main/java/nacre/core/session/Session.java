package nacre.core.session;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import nacre.core.breakpoint.Breakpoints;
import nacre.core.breakpoint.Watches;
import nacre.core.heap.Heap;
import nacre.core.launch.AttachInstructions;
import nacre.core.launch.Launch;
import nacre.core.launch.ListenConfig;
import nacre.core.live.LaunchedSession;
import nacre.core.live.ListeningSession;
import nacre.core.state.ProgramState;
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
    return new LaunchedSession(launch, settings);
  }

  /**
   * A session for perls that someone else starts. {@link #start} begins to listen and returns at
   * once; the status is then {@code Running} until a target stops, and is never {@code Exited}.
   * {@link #terminate} and {@link #close} let every target run on, and leave it {@code Idle}. With
   * no target, {@link #pause} makes it {@code Idle} but still listening, until {@link #resume}.
   */
  static Session listening(ListenConfig listening, Settings settings) {
    return new ListeningSession(listening, settings);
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

  /** Takes the breakpoints out of every target, and lets each run on without the debugger. */
  void detach();

  /** What a perl must be given to join, while the session is listening for any. Never waits. */
  Optional<AttachInstructions> attachInstructions();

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

  /** Objects, their holders and their classes. */
  Heap heap();

  Launch launch();

  Settings settings();

  void configure(Settings settings);

  /**
   * The processes and threads under the debugger. Never waits. One that stops is selected, unless
   * the selected one is stopped too; when that continues or goes, the next stopped one is.
   */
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
