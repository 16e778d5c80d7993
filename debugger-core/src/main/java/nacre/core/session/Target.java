package nacre.core.session;

import nacre.core.state.ProgramState;
import nacre.protocol.data.Interpreter;
import nacre.protocol.data.StopInfo;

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

  /** Stops it if it is running, or interrupts the request that it is busy with. */
  void pause();

  /** What analyses keep from one of its stops to the next. */
  Attachments attachments();
}
