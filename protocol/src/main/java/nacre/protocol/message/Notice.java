package nacre.protocol.message;

import java.util.List;
import nacre.protocol.data.Call;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.Location;
import nacre.protocol.data.Placement;
import nacre.protocol.data.ProcessInfo;
import nacre.protocol.data.Source;
import nacre.protocol.data.StepSnapshot;
import nacre.protocol.data.StopInfo;
import org.jspecify.annotations.Nullable;

/** Something the agent says unasked. Its simple name is its name on the wire. */
public sealed interface Notice {
  /**
   * The first message after both sides have proved that they know the secret.
   *
   * @param copy for the answer to {@link Control.OpenCopy}, the id of that copy; otherwise 0
   */
  record Hello(int protocol, Interpreter interpreter, @Nullable ProcessInfo process, int copy)
      implements Notice {
    public Hello(int protocol, Interpreter interpreter) {
      this(protocol, interpreter, null, 0);
    }
  }

  /**
   * Nacre has reached a program that was running already. A stop follows.
   *
   * @param steps whether it was compiled with {@code -d}, and so can be stepped
   * @param startTime its {@code $^T}
   */
  record Attached(boolean steps, long startTime) implements Notice {}

  /**
   * The program did not compile, and is about to end.
   *
   * @param sources the user's own files, as far as perl has read and kept them
   */
  record CompileFailed(String message, List<Source> sources) implements Notice {}

  /** The program has compiled, and is about to run. */
  record Began() implements Notice {}

  /**
   * The program has stopped, and the agent is answering requests.
   *
   * @param edition changes whenever source that was read earlier may be out of date
   */
  record Stopped(StopInfo stop, int edition) implements Notice {}

  /**
   * The stops that have a copy of the process, by the ids of those. It comes before a stop.
   *
   * @param here that of this stop; 0 for none
   * @param leaving whether it comes after the stop instead, since copies were turned on there
   */
  record Kept(List<Integer> stops, int here, boolean leaving) implements Notice {}

  /** The agent will go on once its reports so far have been dealt with. */
  record Waiting() implements Notice {}

  /** A breakpoint was placed, hit or spent. */
  record Placed(Placement placement) implements Notice {}

  /** A walk of the heap is taking a while, and has come this far. */
  record Walking(long values) implements Notice {}

  /** Some bytes of the answer to a {@link Request.InParts}, which the link keeps for its reply. */
  record Part(int request, String hex) implements Notice {}

  /** A log point's text, or the error of an action. */
  record Logged(String text) implements Notice {}

  /** A statement is about to run, while statements are traced. */
  record Traced(Location location, String text) implements Notice {}

  /** A sub was entered or left, while calls are traced. */
  record Called(Call call) implements Notice {}

  /** The program's state at a step, while it is being recorded. */
  record Recorded(StepSnapshot snapshot) implements Notice {}

  /** An expression that was stepped through has finished. A stop follows. */
  record Evaluated(Evaluation evaluation) implements Notice {}
}
