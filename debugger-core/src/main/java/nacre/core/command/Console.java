package nacre.core.command;

/** Where commands write. The terminal and the window each supply one. */
@FunctionalInterface
public interface Console {
  /** What a piece of output is, so that a front end can colour it. */
  enum Style {
    PLAIN,
    LOCATION,
    NOTE,
    ERROR
  }

  /** Writes text, which brings its own line ends. Any thread may call this. */
  void write(Style style, String text);
}
