package nacre.core.session;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import nacre.core.state.ProgramState;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.ProcessInfo;
import nacre.protocol.data.StopInfo;
import nacre.protocol.message.Notice;

/** A process or ithread under the debugger. None of its methods waits. */
public interface Target {
  /** Counts from 1 in each run. */
  int id();

  Interpreter interpreter();

  Status status();

  /** Whether it waits at a stop from which it can go on, which the stop at its end is not. */
  default boolean isSuspended() {
    return status() instanceof Status.Stopped stopped
        && stopped.info().reason() != StopInfo.Reason.END;
  }

  /** The state of its stop. Between stops, only its files and their text can be read. */
  ProgramState state();

  /**
   * Stops it if it is running, or interrupts the request that it is busy with. Where other targets
   * may be waiting, a pause that is not obeyed soon ends in {@link SessionEvent.PauseWithdrawn}.
   */
  void pause();

  /** Why its program did not compile, if it did not. */
  default Optional<Notice.CompileFailed> compileFailure() {
    return Optional.empty();
  }

  default ProcessInfo process() {
    return ProcessInfo.UNKNOWN;
  }

  /**
   * Where it is blocked, if it runs and the system can tell. That takes a moment, and does not
   * disturb it.
   */
  default CompletableFuture<Optional<Blocked>> blocked() {
    return CompletableFuture.completedFuture(Optional.empty());
  }

  /** The copies that it can go back to. None if it is not a live process. */
  default Optional<Checkpoints> checkpoints() {
    return Optional.empty();
  }

  /** What analyses keep from one of its stops to the next. */
  Attachments attachments();
}
