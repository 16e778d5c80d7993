package nacre.gui;

/** No window can be opened. The program has not been started, so another front end may do so. */
public final class NoDisplayException extends Exception {
  private static final long serialVersionUID = 1L;

  NoDisplayException(String reason) {
    super(reason);
  }

  NoDisplayException(String reason, Throwable cause) {
    super(reason, cause);
  }
}
