package nacre.protocol.data;

import java.util.Objects;

/** A request that could not be carried out. The message is a sentence for the user. */
public final class DebugException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What went wrong, for callers that act on it. */
  public enum Code {
    /** The program could not be started. */
    LAUNCH,
    /** The program is running, and this needs it stopped. */
    RUNNING,
    /** The program has ended, or perl has gone. */
    ENDED,
    /** No such frame, file, line, sub or handle. */
    NOT_FOUND,
    /** The request makes no sense as it was put. */
    INVALID,
    /** It needs a setting that is off. */
    TURNED_OFF,
    /** The user interrupted it. */
    INTERRUPTED,
    /**
     * Typed Perl has come to a stop of its own. Its outcome follows as a notice, once it is done.
     */
    SUSPENDED,
    /** It would pass one of Nacre's size limits. */
    TOO_LARGE,
    /** A fault in Nacre. */
    INTERNAL
  }

  private final Code code;

  public DebugException(Code code, String message) {
    super(message);
    this.code = code;
  }

  public DebugException(Code code, String message, Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  /** For what needs the program to be stopped. */
  public static DebugException running() {
    return new DebugException(Code.RUNNING, "The program is running. Pause it first.");
  }

  public static DebugException runningAlready() {
    return new DebugException(Code.RUNNING, "The program is running already.");
  }

  public static DebugException ended() {
    return new DebugException(Code.ENDED, "The program has ended.");
  }

  public Code code() {
    return code;
  }

  @Override
  public String getMessage() {
    return Objects.requireNonNullElse(super.getMessage(), code.name());
  }
}
