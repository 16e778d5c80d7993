package nacre.core.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalInt;
import nacre.core.breakpoint.Breakpoint;
import nacre.core.reload.ReloadReport;
import org.jspecify.annotations.Nullable;

/** What commands need from the front end. The defaults suit one that has no terminal. */
public interface FrontEnd {
  /** A front end with no terminal. */
  FrontEnd PLAIN = new FrontEnd() {};

  /** Whether a line of Perl that is an expression is answered with its value. */
  default boolean showsValues() {
    return false;
  }

  /** Whether it shows how far a walk of the heap has come, so that the console need not. */
  default boolean showsProgress() {
    return false;
  }

  /** Whether it shows what a sub has returned, so that one line is enough for the console. */
  default boolean showsReturned() {
    return false;
  }

  /** Whether perl's message about a program that does not compile is followed by its cause. */
  default boolean explainsCompileErrors() {
    return true;
  }

  /** Whether it moves breakpoints itself when their files change, if they name them by a path. */
  default boolean followsEdits() {
    return false;
  }

  /**
   * Shows a line in an editor of its own, and says whether it has one.
   *
   * @param line as perl compiled the file
   * @param lineOnDisk where that line is now
   */
  default boolean edit(Path file, int line, int lineOnDisk) {
    return false;
  }

  /** Whether a breakpoint's line already counts in its file as that is on the disk now. */
  default boolean countsOnDisk(Breakpoint breakpoint, Path file) {
    return false;
  }

  /** A reload has been made, and the breakpoints moved, or it has been refused. */
  default void reloaded(ReloadReport report) {}

  /** The user typed {@code q}, and the program has been ended. */
  default void quit() {}

  /** The program is about to be started again. */
  default void restarting() {}

  /**
   * Gives the terminal to another program, such as a shell or a pager, and waits for it.
   *
   * @param input what it reads in place of the keyboard
   * @return its exit status; none when there is no terminal, and it was not run
   */
  default OptionalInt runOnTerminal(ProcessBuilder program, @Nullable String input)
      throws IOException {
    return OptionalInt.empty();
  }
}
