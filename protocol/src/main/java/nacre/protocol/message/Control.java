package nacre.protocol.message;

import java.util.List;
import nacre.protocol.data.BreakpointRule;
import nacre.protocol.data.LastingEffect;
import nacre.protocol.data.Motion;
import nacre.protocol.data.Placement;
import nacre.protocol.data.ProcessInfo;
import nacre.protocol.data.Settings;

/** Requests that change how the program runs. */
public final class Control {
  private Control() {}

  /** The reply that says no more than that the request was carried out. */
  public record Done() {}

  /** Replaces the agent's settings. */
  public record Configure(Settings settings) implements Request.AnyTime<Done> {}

  /** Ends the opening exchange, in which settings and breakpoints are sent. */
  public record Begin() implements Request.AnyTime<Done> {}

  /** Leaves the current stop. */
  public record Resume(Motion motion) implements Request<Done> {}

  /** Stops a running program, or interrupts an evaluation. */
  public record Pause() implements Request.AnyTime<Done> {}

  /** Takes back the pauses that have not been obeyed yet. */
  public record CancelPause() implements Request.AnyTime<Done> {}

  /** Keeps the program in the agent, which goes on answering, until {@link Release}. */
  public record Hold() implements Request.AnyTime<Done> {}

  /** Ends a {@link Hold}. */
  public record Release() implements Request.AnyTime<Done> {}

  /** Answers {@link Notice.Waiting}. */
  public record Proceed() implements Request.AnyTime<Done> {}

  /** Ends the program as {@code exit} would. */
  public record Quit() implements Request.AnyTime<Done> {}

  /** Ends the link, and leaves the program to run as it would alone. */
  public record Detach() implements Request.AnyTime<Done> {}

  /** Adds a breakpoint, or replaces the one with this id. */
  public record SetBreakpoint(int id, BreakpointRule rule) implements Request.AnyTime<Placement> {}

  /** Deletes a breakpoint. */
  public record ClearBreakpoint(int id) implements Request.AnyTime<Done> {}

  /** Adds a watch, whose variables are looked for in the given frame first. */
  public record SetWatch(int id, String perl, int frame) implements Request.AnyTime<Done> {}

  /** Lets go of variables that were declared at the prompt. */
  public record ForgetVariables(List<String> names) implements Request<Done> {}

  /** Fails, and says why, unless copies of the process are being kept. */
  public record CheckCopies() implements Request<Done> {}

  /** Finds the innermost call that has a copy, from a frame's own outwards. */
  public record NearestCall(int frame) implements Request<KeptCall> {}

  /**
   * The answer to {@link NearestCall}.
   *
   * @param checkpoint 0 if there is none
   */
  public record KeptCall(int checkpoint, int frame) {}

  /** What going back to a copy would not undo. */
  public record Effects(int checkpoint) implements Request<List<LastingEffect>> {}

  /** Has a clone of a copy connect, with a {@link Notice.Hello} that names it, to be looked at. */
  public record OpenCopy(int checkpoint) implements Request<Done> {}

  /** Makes a copy the program. That answers, on the same link, and waits for {@link Arrive}. */
  public record Rewind(int checkpoint) implements Request<Revived> {}

  /**
   * The answer to {@link Rewind}.
   *
   * @param pid the system's id of the process, which is not its {@code $$}
   * @param breakpoints with {@code watches}, the ids of those that the copy was made with
   * @param losses the files and locks that it had, and cannot get back
   */
  public record Revived(
      long pid,
      ProcessInfo process,
      List<Integer> breakpoints,
      List<Integer> watches,
      List<LastingEffect> effects,
      List<LastingEffect> losses) {}

  /** Lets a revived copy make its stop. */
  public record Arrive() implements Request.AnyTime<Done> {}

  /** Deletes a watch. */
  public record ClearWatch(int id) implements Request.AnyTime<Done> {}
}
