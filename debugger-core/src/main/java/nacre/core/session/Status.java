package nacre.core.session;

import nacre.protocol.data.DebugException;
import nacre.protocol.data.StopInfo;

/** What a program is doing. */
public sealed interface Status {
  /** The stop that it waits at. It fails, and says why, if there is none. */
  default Stop stop() {
    throw new DebugException(DebugException.Code.ENDED, "The program is not running.");
  }

  /** It has not been started. */
  record Idle() implements Status {}

  /** It is compiling or running. */
  record Running() implements Status {
    @Override
    public Stop stop() {
      throw DebugException.running();
    }
  }

  /** It is waiting at a stop. Two stops at the same place are still unequal. */
  record Stopped(Stop stop) implements Status {
    public StopInfo info() {
      return stop.info();
    }
  }

  /**
   * Its process has ended.
   *
   * @param code its exit status, or 128 plus the signal that killed it
   * @param ran false when it ended before its first run-time statement, as on a compile error
   */
  record Exited(int code, boolean ran) implements Status {
    @Override
    public Stop stop() {
      throw DebugException.ended();
    }
  }
}
