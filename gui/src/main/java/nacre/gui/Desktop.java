package nacre.gui;

/** The way into the window. Loading this class does not load JavaFX. */
public final class Desktop {
  private Desktop() {}

  /**
   * Opens the window and waits until it is closed. A program that cannot be started is reported on
   * standard error.
   *
   * @return the status for Nacre to exit with
   */
  public static int run(WindowRequest request) throws NoDisplayException {
    open();
    return Toolkit.run(request);
  }

  /** Connects to the display. It can be done once. */
  public static void open() throws NoDisplayException {
    if (usesX11() && System.getenv().getOrDefault("DISPLAY", "").isEmpty()) {
      throw new NoDisplayException("DISPLAY is not set");
    }
    try {
      Toolkit.start();
    } catch (RuntimeException | LinkageError e) {
      throw new NoDisplayException("the display cannot be opened", e);
    }
  }

  /** Whether the window draws on the X display that {@code DISPLAY} names. */
  public static boolean usesX11() {
    String system = System.getProperty("os.name", "");
    return !system.startsWith("Windows") && !system.startsWith("Mac");
  }
}
