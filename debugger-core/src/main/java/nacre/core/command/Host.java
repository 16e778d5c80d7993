package nacre.core.command;

import java.nio.file.Path;

/** What commands need from the front end. The defaults suit one that has no terminal. */
public interface Host {
  /** A front end with no terminal. */
  Host PLAIN = new Host() {};

  /** The user typed {@code q}, and the program has been ended. */
  default void quit() {}

  /**
   * Runs a shell command on the terminal and waits for it.
   *
   * @return false when there is no terminal; the command's output then goes to the console
   */
  default boolean shell(String command, Path directory) {
    return false;
  }

  /**
   * Shows text through a pager, which is a shell command.
   *
   * @return false when there is no terminal; the text then goes to the console
   */
  default boolean page(String pager, String text) {
    return false;
  }
}
