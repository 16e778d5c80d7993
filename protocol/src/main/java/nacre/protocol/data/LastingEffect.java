package nacre.protocol.data;

/**
 * Something outside the program that going back to a copy of it does not undo.
 *
 * @param name that of a file, or what has been closed; otherwise empty
 */
public record LastingEffect(Kind kind, String name) {
  /** What has happened since the copy was made. */
  public enum Kind {
    /** Something was written, to any file, pipe or terminal. */
    OUTPUT,
    /** Standard input was read, and is no file. */
    INPUT,
    /** A file was written, or may have been. */
    FILE,
    /** A TCP socket has sent or received something. */
    SOCKET,
    /** A socket of another sort has been open all along. */
    OPEN_SOCKET,
    /** A socket was opened, and is open still. */
    NEW_SOCKET,
    /** A pipe, a socket or the like was closed. */
    CLOSED,
    /** The program has forked or run a command. */
    NEW_CHILD,
    /** The program had children then, which the copy cannot wait for. */
    EARLIER_CHILD,
    /** A file was open then, and cannot be opened again. */
    LOST_FILE,
    /** A file was locked then, and another process has its lock now. */
    LOST_LOCK
  }
}
