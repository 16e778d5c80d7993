package nacre.core.session;

import nacre.protocol.data.StopInfo;

/** What a program is doing. */
public sealed interface Status {
  /** It has not been started. */
  record Idle() implements Status {}

  /** It is compiling or running. */
  record Running() implements Status {}

  /** It is waiting at a stop. */
  record Stopped(StopInfo stop) implements Status {}

  /**
   * Its process has ended.
   *
   * @param code its exit status, or 128 plus the signal that killed it
   * @param ran false when it ended before its first run-time statement, as on a compile error
   */
  record Exited(int code, boolean ran) implements Status {}
}
