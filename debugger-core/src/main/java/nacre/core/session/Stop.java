package nacre.core.session;

import java.util.Optional;
import nacre.core.state.ProgramState;
import nacre.protocol.data.DebugException;
import nacre.protocol.data.Evaluation;
import nacre.protocol.data.Motion;
import nacre.protocol.data.StopInfo;
import nacre.protocol.message.Inspect.Evaluate;
import nacre.protocol.message.Request;

/**
 * A moment at which a program can be looked at, live or recorded. Reading one changes nothing. A
 * live stop is over once its target has run on, and then fails rather than show a later one. Only
 * its files and their text can still be read.
 */
public interface Stop {
  /** What a stop may be able to do, besides showing its state and reading a variable or a path. */
  enum Capability {
    /** Perl of any kind can be evaluated. */
    RUN_CODE,
    /** Requests about the heap and classes are answered. */
    QUERY,
    /** The program can run on from here. */
    RESUME
  }

  /** Where and why it is. */
  StopInfo info();

  ProgramState state();

  /** The process or thread that waits here; none for a recorded step. */
  Optional<Target> target();

  /** A live stop that is over can do nothing. */
  boolean can(Capability capability);

  /** The error for asking it what it cannot do, which says where that can be done. */
  default DebugException unsupported() {
    return new DebugException(DebugException.Code.INVALID, "That cannot be done at this stop.");
  }

  /**
   * Runs Perl in a frame. Without {@link Capability#RUN_CODE}, only variables and paths have
   * values. Perl's own errors come back inside the result.
   */
  Evaluation evaluate(int frame, String perl, Evaluate.Mode mode);

  /**
   * Like {@link #evaluate}, for Perl that the user typed at a prompt. Its {@code my} variables
   * last.
   */
  default Evaluation evaluateTyped(int frame, String perl, Evaluate.Mode mode) {
    return evaluate(frame, perl, mode);
  }

  /**
   * Like {@link #evaluateTyped}, but breakpoints work in what it calls. See {@link
   * Evaluate#mayStop}.
   */
  default Evaluation evaluateStopping(int frame, String perl, Evaluate.Mode mode) {
    return evaluate(frame, perl, mode);
  }

  /** The frame to look at first. */
  default int chosenFrame() {
    return info().chosenFrame();
  }

  /** Puts a request to the agent. It needs {@link Capability#QUERY}. */
  default <R> R ask(Request<R> request) {
    throw unsupported();
  }

  /** Lets the target run, and returns at once. It needs {@link Capability#RESUME}. */
  default void resume(Motion motion) {
    throw unsupported();
  }

  /** What analyses keep for as long as the stop lasts. */
  Attachments attachments();
}
